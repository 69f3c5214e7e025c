import { displayJid, splitJid } from '../../protocol/core/jid.js';
import { type Launch, param } from '../../protocol/launch/types.js';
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

/** Whom a launch acts on. In an invitation to register, the localpart is the new user's name. */
export function subjectOf(launch: Launch): string {
  const isInvitation = launch.action === 'register' && param(launch, 'preauth') !== undefined;
  return isInvitation ? splitJid(launch.jid).domain : launch.jid || (launch.account ?? '');
}

/** Says what a launch does, and none of its parameters, which may be secrets. */
export function launchLabel(launch: Launch, t: Translate<Key>): string {
  const key = `launch.${launch.action}`;
  // Direction marks in a resource could make the address read as another.
  const jid = displayJid(subjectOf(launch)).replace(/\p{Bidi_Control}/gu, '');
  return t(launch.jid && key in launchStrings ? (key as Key) : 'launch.other', { jid });
}
