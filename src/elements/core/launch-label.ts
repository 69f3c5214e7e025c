import { displayJid } from '../../protocol/core/jid.js';
import { type Launch, subjectOf } from '../../protocol/launch/types.js';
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

/** Says what a launch does, and none of its parameters, which may be secrets. */
export function launchLabel(launch: Launch, t: Translate<Key>): string {
  const key = `launch.${launch.action}`;
  // Direction marks in a resource could make the address read as another.
  const jid = displayJid(subjectOf(launch)).replace(/\p{Bidi_Control}/gu, '');
  return t(launch.jid && key in launchStrings ? (key as Key) : 'launch.other', { jid });
}
