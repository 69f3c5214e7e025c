/** Runs a callback so that its exception cannot reach whoever is calling. */
export function isolated(callback: () => void) {
  try {
    callback();
  } catch (error) {
    console.error(error);
  }
}

/** Callbacks by key. */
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
      if (set!.has(callback)) isolated(() => callback(...args));
    }
  }

  notifyAll(...args: Args) {
    for (const key of [...this.#callbacks.keys()]) this.notify(key, ...args);
  }
}
