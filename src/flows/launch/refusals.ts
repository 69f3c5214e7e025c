import type { XmppError } from '../../error.js';

/** The error conditions that have a special meaning in reply to a room join (XEP-0045). */
export const JOIN_REFUSALS = [
  'not-authorized',
  'forbidden',
  'registration-required',
  'conflict',
  'not-acceptable',
  'service-unavailable',
  'item-not-found',
  'not-allowed',
] as const;

type Reason = (typeof JOIN_REFUSALS)[number] | 'captcha' | 'token' | 'signed-in' | 'bad-nick';

/** Adds a reason to an error, since one condition means different things at different steps. */
export const withReason = (error: XmppError, reason: Reason) => Object.assign(error, { reason });

export const reasonOf = (error: XmppError & { reason?: Reason }) => error.reason;
