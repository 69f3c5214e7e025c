import type { XmppError } from '../../error.js';

/** The conditions to which XEP-0045 gives a meaning of their own in answer to a join. */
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

/** Notes what an error means at this step of a launch, which its condition alone does not say. */
export const explained = (error: XmppError, reason: Reason) => Object.assign(error, { reason });

export const reasonOf = (error: XmppError & { reason?: Reason }) => error.reason;
