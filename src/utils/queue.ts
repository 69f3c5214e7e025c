import { untilAborted } from './async.js';

/** Limits how many jobs run at once for each key. The others wait in order. */
export class Queue {
  readonly #limit: number;
  /** For each key, the jobs that run and then those that wait. */
  readonly #turns = new Map<string, (() => void)[]>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  async run<T>(key: string, signal: AbortSignal, job: () => Promise<T>): Promise<T> {
    const turns = this.#turns.get(key) ?? [];
    this.#turns.set(key, turns);
    let start!: () => void;
    const started = new Promise<void>((resolve) => (start = resolve));
    if (turns.push(start) <= this.#limit) start();
    try {
      await untilAborted(started, signal);
      return await job();
    } finally {
      turns.splice(turns.indexOf(start), 1);
      turns[this.#limit - 1]?.();
      if (!turns.length) this.#turns.delete(key);
    }
  }
}
