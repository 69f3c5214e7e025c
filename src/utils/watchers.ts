import { callSafely } from '../error.js';

export type Undo = () => void;

export const combineUndos =
  (undos: (Undo | undefined)[]): Undo =>
  () =>
    undos.forEach((undo) => undo?.());

/** Callbacks by key. An exception in one is logged, and the others still run. */
export class Watchers<Args extends unknown[] = []> {
  readonly #callbacks = new Map<string, Set<(...args: Args) => void>>();

  /** Returns the function that removes the callback. */
  add(key: string, callback: (...args: Args) => void): () => void {
    const set = this.#callbacks.get(key) ?? new Set();
    const own = (...args: Args) => callback(...args);
    this.#callbacks.set(key, set.add(own));
    return () => {
      if (set.delete(own) && !set.size) this.#callbacks.delete(key);
    };
  }

  notify(key: string, ...args: Args) {
    const set = this.#callbacks.get(key);
    for (const callback of set ? [...set] : []) {
      if (set!.has(callback)) callSafely(() => callback(...args));
    }
  }

  notifyAll(...args: Args) {
    for (const key of [...this.#callbacks.keys()]) this.notify(key, ...args);
  }
}
