import { Lru } from '../../../cache/lru.js';
import { XmppError } from '../../../error.js';
import { briefError, isTemporary } from '../../../protocol/core/stanza.js';
import { after } from '../../../utils/async.js';
import { Lifetime } from '../../../utils/lifetime.js';
import type { Core } from '../module.js';
import { SharedRequests } from './shared-requests.js';

const MAX_RETRY_DELAY_MS = 10 * 60_000;
const MAX_FAILURES = 5000;

/** How many milliseconds to wait after a request has failed this many times. */
export const retryDelay = (failures: number) => Math.min(1000 * 3 ** failures, MAX_RETRY_DELAY_MS);

interface Failure {
  error: XmppError;
  count: number;
  canRetry: boolean;
}

export interface Lookup<Result> {
  /** Lookups with equal keys run once. */
  key: string;
  /** The signal aborts when no caller waits for the result any more. */
  request(signal: AbortSignal): Promise<Result>;
  /** Not called if the connection has changed, or the cache was cleared, meanwhile. */
  onResult(result: Result): void;
  /** Called when the delay after a temporary failure is over. */
  onCanRetry(): void;
}

/** Merges equal XMPP requests, and remembers failures so that they are not repeated at once. */
export class Lookups<Result> {
  readonly #requests = new SharedRequests<Result>();
  readonly #failures = new Lru<Failure>(MAX_FAILURES);
  readonly #lifetime: Lifetime;

  constructor({ lifetimes }: Core) {
    this.#lifetime = new Lifetime(lifetimes.connection, lifetimes.cache);
    // A new caller must not join a request that is about to fail with the last connection.
    this.#lifetime.onEnd(() => {
      this.#requests.clear();
      this.#failures.clear();
    });
  }

  isRunning(key: string): boolean {
    return this.#requests.has(key);
  }

  /** With `retry`, an earlier failure does not count. */
  async run(lookup: Lookup<Result>, signal?: AbortSignal, retry = false): Promise<Result> {
    signal?.throwIfAborted();
    const failure = this.#failures.get(lookup.key);
    if (failure && !failure.canRetry && !retry) throw failure.error;
    return this.#requests.run(lookup.key, (shared) => this.#request(lookup, shared), signal);
  }

  async #request(lookup: Lookup<Result>, signal: AbortSignal): Promise<Result> {
    const lifetime = this.#lifetime.signal;
    try {
      const result = await lookup.request(signal);
      if (lifetime.aborted) return result;
      // `onResult` wakes tags, whose next requests must not join this finished one.
      this.#requests.delete(lookup.key);
      this.#failures.delete(lookup.key);
      lookup.onResult(result);
      return result;
    } catch (cause) {
      if (!(cause instanceof XmppError)) throw cause;
      const error = briefError(cause);
      const isDisconnected = error.code === 'offline' && !isTemporary(error);
      if (!lifetime.aborted && !isDisconnected) this.#rememberFailure(lookup, error);
      throw error;
    }
  }

  #rememberFailure(lookup: Lookup<Result>, error: XmppError) {
    const count = (this.#failures.get(lookup.key)?.count ?? 0) + 1;
    const failure = this.#failures.set(lookup.key, { error, count, canRetry: false });
    // A refusal is remembered until the next connection.
    if (!isTemporary(error)) return;
    after(retryDelay(count), this.#lifetime.signal, () => {
      failure.canRetry = true;
      lookup.onCanRetry();
    });
  }
}
