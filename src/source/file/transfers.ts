import { XmppError } from '../../error.js';
import { untilAborted } from '../../utils/async.js';
import type { TransferOptions } from '../core/transport.js';

/** Limits how many transfers run at once for each host. The others wait in order. */
class TransferQueue {
  readonly #limit: number;
  /** For each host, the transfers that run and then those that wait. */
  readonly #turns = new Map<string, (() => void)[]>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  async run<T>(host: string, signal: AbortSignal, transfer: () => Promise<T>): Promise<T> {
    const turns = this.#turns.get(host) ?? [];
    this.#turns.set(host, turns);
    let start!: () => void;
    const started = new Promise<void>((resolve) => (start = resolve));
    if (turns.push(start) <= this.#limit) start();
    try {
      await untilAborted(started, signal);
      return await transfer();
    } finally {
      turns.splice(turns.indexOf(start), 1);
      turns[this.#limit - 1]?.();
      if (!turns.length) this.#turns.delete(host);
    }
  }
}

// A browser has six connections to a host for the whole page, and holds back a seventh request
// with no sign. These limits leave one for a player.
export const downloadQueue = new TransferQueue(3);
export const uploadQueue = new TransferQueue(2);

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
