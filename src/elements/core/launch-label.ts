import { displayJid } from '../../protocol/address/display.js';
import { type Launch, subjectOf } from '../../protocol/launch/types.js';
import { ADDRESSES, withAddresses } from './address.js';
import type { Translate } from './localize.js';

export const launchStrings = {
  'launch.message': 'Send a message to {jid}',
  'launch.chat': 'Chat with {jid}',
  'launch.subscribe': 'Add {jid} as a contact',
  'launch.groupchat': 'Join {jid}',
  'launch.register': 'Register with {jid}',
  'launch.invite': 'Invite people to {jid}',
  'launch.remove': 'Remove {jid} from your contacts',
  'launch.unsubscribe': 'Stop following {jid}',
  'launch.unregister': 'Cancel your registration with {jid}',
  'launch.other': 'Open {jid}',
};

type Key = keyof typeof launchStrings;

function keyOf({ action, jid }: Launch): Key {
  const key = `launch.${action}`;
  return jid && key in launchStrings ? (key as Key) : 'launch.other';
}

/** Says what a launch does, and none of its parameters, which may be secrets. */
export const launchLabel = (launch: Launch, t: Translate<Key>) =>
  withAddresses(t(keyOf(launch), { jid: ADDRESSES }), subjectOf(launch));

/** The same, for an attribute. */
export const launchText = (launch: Launch, t: Translate<Key>) =>
  t(keyOf(launch), { jid: displayJid(subjectOf(launch)) });
