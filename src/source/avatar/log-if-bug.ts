import { XmppError } from '../../error.js';

/** The `catch` for background work, which may fail on the network but must not hide a bug. */
export function logIfBug(error: unknown): undefined {
  if (!(error instanceof XmppError)) console.error(error);
}
