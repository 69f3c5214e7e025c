import type { DataSource } from '../../../source/core/data-source.js';
import { after } from '../../../utils/async.js';

/** A browser can count as online while its network is not, so these delays are tried as well. */
const RETRY_DELAYS_MS = [1000, 2000, 4000, 8000, 15_000, 30_000, 60_000];

/** Calls back on each sign that the network may be back, until the signal aborts. */
export function watchNetwork(
  source: DataSource,
  failures: number,
  signal: AbortSignal,
  retry: () => void,
) {
  window.addEventListener('online', retry, { signal });
  const unwatch = source.watchConnection?.(() => source.jid && retry());
  if (unwatch) signal.addEventListener('abort', unwatch);
  const delay = RETRY_DELAYS_MS[failures];
  if (delay && navigator.onLine) after(delay, signal, retry);
}
