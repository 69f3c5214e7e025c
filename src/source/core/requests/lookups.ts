import { Lifetime } from '../../../cache/lifetime.js';
import { Lru } from '../../../cache/lru.js';
import { XmppError } from '../../../error.js';
import { briefError, isTemporary } from '../../../protocol/core/stanza.js';
import type { Core } from '../part.js';
import { UNWANTED } from './connection.js';
import { untilAborted } from './until-aborted.js';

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
  ask(isWanted: () => boolean): Promise<Result>;
  /** Records the result. Not called once the connection has changed or the source has forgotten. */
  keep(result: Result): void;
  /** Called when a failure is no longer remembered. */
  mayRetry(): void;
}

/** Merges equal lookups, and remembers the ones that failed. */
export class Lookups<Result> {
  readonly #running = new Map<string, Running<Result>>();
  readonly #failures = new Lru<Failure>(5000);
  readonly #lifetime: Lifetime;

  constructor({ lifetimes }: Core) {
    this.#lifetime = new Lifetime(lifetimes.connection, lifetimes.memory);
    // Nobody must join a lookup that the last connection is about to fail.
    this.#lifetime.onEnd(() => {
      this.#running.clear();
      this.#failures.clear();
    });
  }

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

  #start(lookup: Lookup<Result>, signal: Waiter): Running<Result> {
    const signals = new Set([signal]);
    const succeed = this.#lifetime.guard((value: Result) => {
      this.#running.delete(lookup.key);
      this.#failures.delete(lookup.key);
      lookup.keep(value);
    });
    const fail = this.#lifetime.guard((error: unknown) => {
      this.#running.delete(lookup.key);
      const isTelling =
        error instanceof XmppError && (error.code !== 'offline' || isTemporary(error));
      if (isTelling) this.#remember(lookup, error);
    });
    const result = lookup
      .ask(() => [...signals].some((signal) => !signal?.aborted))
      .then((value) => {
        succeed(value);
        return value;
      })
      .catch((cause: unknown) => {
        const error = cause instanceof XmppError ? briefError(cause) : cause;
        fail(error);
        throw error;
      });
    const running = { result, signals };
    this.#running.set(lookup.key, running);
    return running;
  }

  #remember(lookup: Lookup<Result>, error: XmppError) {
    const tries = (this.#failures.get(lookup.key)?.tries ?? 0) + 1;
    const failure = this.#failures.set(lookup.key, { error, tries, isOver: false });
    // A refusal holds until the next connection.
    if (!isTemporary(error)) return;
    this.#lifetime.after(backOff(tries), () => {
      failure.isOver = true;
      lookup.mayRetry();
    });
  }
}
