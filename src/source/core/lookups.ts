import { Lifetime } from '../../cache/lifetime.js';
import { Lru } from '../../cache/lru.js';
import { XmppError } from '../../error.js';
import { isTemporary } from '../../protocol/core/stanza.js';
import { UNWANTED } from './connection.js';

const LONGEST_PAUSE = 10 * 60_000;

export const backOff = (tries: number) => Math.min(1000 * 3 ** tries, LONGEST_PAUSE);

interface Failure {
  error: XmppError;
  tries: number;
  isOver: boolean;
}

/** A caller without a signal never stops waiting. */
type Waiter = AbortSignal | undefined;

interface Running<Result> {
  result: Promise<Result>;
  signals: Set<Waiter>;
}

export interface Lookup<Result> {
  /** Equal keys are one lookup. */
  key: string;
  run(isWanted: () => boolean): Promise<Result>;
  /** Called when a failure is no longer remembered. */
  mayRetry(): void;
}

/** Merges equal lookups, and remembers the ones that failed. */
export class Lookups<Result> {
  readonly #running = new Map<string, Running<Result>>();
  readonly #failures = new Lru<Failure>(5000);
  readonly #untilReset = new Lifetime();
  readonly #timers = new Set<ReturnType<typeof setTimeout>>();

  isRunning(key: string): boolean {
    return this.#running.has(key);
  }

  async run(lookup: Lookup<Result>, signal?: AbortSignal, retry = false): Promise<Result> {
    signal?.throwIfAborted();
    const failure = this.#failures.get(lookup.key);
    if (failure && !failure.isOver && !retry) throw failure.error;

    const { result, signals } = this.#running.get(lookup.key) ?? this.#start(lookup, signal);
    signals.add(signal);
    try {
      return await untilAborted(result, signal);
    } catch (error) {
      // It left the queue just before this caller came.
      if (error === UNWANTED) return await this.run(lookup, signal, retry);
      throw error;
    } finally {
      if (signal?.aborted) signals.delete(signal);
    }
  }

  /** Starts afresh, so that nobody joins a lookup that the last connection is about to fail. */
  reset() {
    this.#untilReset.renew();
    this.#running.clear();
    this.#failures.clear();
    this.#timers.forEach(clearTimeout);
    this.#timers.clear();
  }

  #start(lookup: Lookup<Result>, signal: Waiter): Running<Result> {
    const signals = new Set([signal]);
    const untilReset = this.#untilReset.signal;
    const result = lookup
      .run(() => [...signals].some((signal) => !signal?.aborted))
      .finally(() => this.#running.get(lookup.key) === running && this.#running.delete(lookup.key))
      .then(
        (value) => {
          this.#failures.delete(lookup.key);
          return value;
        },
        (error: unknown) => {
          const isTelling =
            error instanceof XmppError && (error.code !== 'offline' || isTemporary(error));
          if (isTelling && !untilReset.aborted) this.#remember(lookup, error);
          throw error;
        },
      );
    const running: Running<Result> = { result, signals };
    this.#running.set(lookup.key, running);
    return running;
  }

  #remember(lookup: Lookup<Result>, error: XmppError) {
    const tries = (this.#failures.get(lookup.key)?.tries ?? 0) + 1;
    const failure = this.#failures.set(lookup.key, { error, tries, isOver: false });
    // A refusal holds until the next connection.
    if (!isTemporary(error)) return;
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      failure.isOver = true;
      lookup.mayRetry();
    }, backOff(tries));
    this.#timers.add(timer);
  }
}

function untilAborted<T>(promise: Promise<T>, signal: Waiter): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal!.reason as Error);
    signal?.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
