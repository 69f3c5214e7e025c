import type { XmppError } from '../../error.js';
import { reasonOf } from '../../flows/launch/refusals.js';
import { errorKey, errorStrings } from '../core/error-strings.js';
import { launchStrings } from '../core/launch.js';

export const strings = {
  ...errorStrings,
  ...launchStrings,
  'handler.subject': 'Subject',
  'handler.body': 'Message',
  'handler.name': 'Name',
  'handler.group': 'Group',
  'handler.other-group': 'Another group',
  'handler.nick': 'Nickname',
  'handler.current-nick': 'You are in this room as',
  'handler.password': 'Password, if the room has one',
  'handler.send': 'Send',
  'handler.add': 'Add contact',
  'handler.join': 'Join',
  'handler.confirm': 'Confirm',
  'handler.close': 'Close',
  'handler.as': 'Signed in as {jid}',
  'handler.guests': 'Invites {jids}.',
  'handler.other-account': 'This link was meant for {jid}.',
  'handler.offline': 'Sign in to go on. What you typed is kept.',
  'handler.sign-in': 'Sign in',
  'handler.no-stream': 'This needs a connection to the server.',
  'handler.connect': 'Connect',
  'handler.unreadable': 'This link or file cannot be opened',
  'handler.unsupported': 'This app cannot do “{action}”.',
  'handler.own-client': 'Open in another app',
  'handler.captcha': 'The room asks you to solve a puzzle first.',
  'refused.captcha': 'The answer was wrong or too late. Join again for a new puzzle.',
  'refused.token': 'The invitation is not valid, or has expired.',
  'refused.signed-in': 'You are signed in to this server. Sign out to make a new account on it.',
  'refused.bad-nick': 'This nickname cannot be used.',
  'refused.not-authorized': 'The password is missing or wrong.',
  'refused.forbidden': 'You are banned from this room.',
  'refused.registration-required': 'This room is for members only.',
  'refused.conflict': 'That nickname is taken.',
  'refused.not-acceptable': 'Use the nickname that is reserved for you.',
  'refused.service-unavailable': 'This room is full.',
  'refused.item-not-found': 'There is no such room.',
  'refused.not-allowed': 'You may not create this room.',
  'refused.unreachable': 'This address does not exist or cannot be reached.',
};

export type Key = keyof typeof strings;

/** Returns the key of the string that explains why a launch failed. */
export function launchErrorKey(error: XmppError, action?: string): Key {
  const reason = reasonOf(error);
  if (reason) return `refused.${reason}`;
  const key = errorKey(error, { isRegistration: action === 'register' });
  // Servers give all of these for an address that does not exist.
  const unknownAddressKeys = ['error.not-found', 'error.unavailable', 'error.unreachable'];
  return unknownAddressKeys.includes(key) ? 'refused.unreachable' : key;
}
