import type { XmppError } from '../../error.js';
import { isTemporary } from '../../protocol/core/stanza.js';
import { commonStrings } from './strings.js';

/** The common strings, and a message for each RFC 6120 condition that a code does not explain. */
export const errorStrings = {
  ...commonStrings,
  'error.may-have-run':
    'There was no answer, so it is not known whether this was done. Check before you try again.',
  'error.wait': 'The server asks you to wait. Try again later.',
  'error.policy-violation': 'The server refused, as this is against its rules. Ask its operator.',
  'error.not-allowed': 'The server refused, as it does not allow this. Ask its operator.',
  'error.not-authorized': 'The server refused, as it does not know you. Sign in and try again.',
  'error.registration-required': 'The server refused. Register with it first.',
  'error.subscription-required': 'This is for contacts only. Ask to be added first.',
  'error.not-acceptable': 'The server refused what was sent. Change it and try again.',
  'error.conflict': 'The server refused, as this is in use or has changed. Try again with another.',
  'error.bad-request': 'The server did not understand. Check what you entered.',
  'error.jid-malformed': 'The address is not valid. Check its spelling.',
  'error.unavailable': 'This is not offered there, or not now. Check the address, or try later.',
  'error.unreachable': 'The other server cannot be reached. Check the address, or try later.',
  'error.server-fault': 'Something went wrong on the server. Try later, or tell its operator.',
  'error.moved': 'This is no longer at that address. Ask for the new one.',
  'error.unexpected-request': 'The server did not expect this now. Start again.',
  'error.registration-closed':
    'Registration is closed here, or the service cannot be reached. Try later, or choose another server.',
};

type ErrorKey = Extract<keyof typeof errorStrings, `error.${string}`>;

const KEY_BY_CONDITION = new Map<string | undefined, ErrorKey>([
  ['policy-violation', 'error.policy-violation'],
  ['not-allowed', 'error.not-allowed'],
  ['not-authorized', 'error.not-authorized'],
  ['registration-required', 'error.registration-required'],
  ['subscription-required', 'error.subscription-required'],
  ['not-acceptable', 'error.not-acceptable'],
  ['conflict', 'error.conflict'],
  ['bad-request', 'error.bad-request'],
  ['jid-malformed', 'error.jid-malformed'],
  ['service-unavailable', 'error.unavailable'],
  ['feature-not-implemented', 'error.unavailable'],
  ['recipient-unavailable', 'error.unavailable'],
  ['remote-server-not-found', 'error.unreachable'],
  ['internal-server-error', 'error.server-fault'],
  ['undefined-condition', 'error.server-fault'],
  ['gone', 'error.moved'],
  ['redirect', 'error.moved'],
  ['unexpected-request', 'error.unexpected-request'],
]);

/** Returns the key of the string that says what happened, and what the user can do. */
export function errorKey(error: XmppError, { isRegistration = false } = {}): ErrorKey {
  const { code, condition } = error;
  if (error.mayHaveRun) return 'error.may-have-run';
  if (!condition || code === 'too-large') return `error.${code}`;
  if (isTemporary(error)) return 'error.wait';
  const key = KEY_BY_CONDITION.get(condition) ?? `error.${code}`;
  return isRegistration && key === 'error.unavailable' ? 'error.registration-closed' : key;
}
