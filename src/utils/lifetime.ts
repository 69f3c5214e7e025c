import { callSafely } from '../error.js';

/** A period that can end and start again, such as a connection. Each period has its own signal. */
export class Lifetime {
  readonly #listeners: (() => void)[] = [];
  #controller = new AbortController();

  /** It also restarts whenever one of its parents does. */
  constructor(...parents: Lifetime[]) {
    for (const parent of parents) parent.onEnd(() => this.restart());
  }

  /** Aborts when the current period ends. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Calls back at the end of every period. */
  onEnd(listener: () => void) {
    this.#listeners.push(listener);
  }

  restart() {
    const ended = this.#controller;
    this.#controller = new AbortController();
    ended.abort();
    this.#listeners.forEach(callSafely);
  }
}
