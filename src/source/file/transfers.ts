import { XmppError } from '../../error.js';
import { untilAborted } from '../../utils/async.js';
import { Queue } from '../../utils/queue.js';
import type { TransferOptions } from '../core/transport.js';

// A browser has six connections to a host for the whole page, and holds back a seventh request
// with no sign. These limits leave one for a player.
export const downloadQueue = new Queue(3);
export const uploadQueue = new Queue(2);

/** Runs a transfer, and ends it as `timeout` once it has reported no progress for that long. */
export async function withStallTimeout<T>(
  timeout: number,
  host: string,
  { signal, onProgress }: TransferOptions,
  transfer: (options: TransferOptions) => Promise<T>,
): Promise<T> {
  const stalled = new AbortController();
  const message = `${host} has not answered for ${timeout} ms. Try again.`;
  const startTimer = () =>
    setTimeout(() => stalled.abort(new XmppError('timeout', message)), timeout);
  let timer = startTimer();
  const options: TransferOptions = {
    signal: AbortSignal.any([signal, stalled.signal]),
    onProgress(progress) {
      clearTimeout(timer);
      timer = startTimer();
      onProgress(progress);
    },
  };
  try {
    // The host's own `fetch` may ignore the signal.
    return await untilAborted(transfer(options), options.signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Whether an HTTP status says that the same request may work later. */
export const isBusy = (status: number) => status === 408 || status === 429 || status >= 500;

export const busyError = (host: string, status: number, text?: string) =>
  new XmppError('timeout', `${host} is busy, and answered ${status}. Try again later.`, {
    condition: 'busy',
    text,
  });
