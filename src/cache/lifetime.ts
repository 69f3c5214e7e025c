import { Watchers } from './watchers.js';

/**
 * A span of time that ends and starts anew, such as a connection. Work that waits ties what it
 * will do next to the current span, and that is dropped if the span has ended by then.
 */
export class Lifetime {
  readonly #endings = new Watchers();
  /** Each span has its own set, which therefore also tells the spans apart. */
  #timers = new Set<ReturnType<typeof setTimeout>>();

  /** It also ends whenever one of the `outer` ones does. */
  constructor(...outer: Lifetime[]) {
    for (const lifetime of outer) lifetime.onEnd(() => this.renew());
  }

  /** The same function, which does nothing once the current span has ended. */
  guard<Args extends unknown[], Result>(next: (...args: Args) => Result) {
    const span = this.#timers;
    return (...args: Args) => (span === this.#timers ? next(...args) : undefined);
  }

  /** Calls back after a while, unless the current span has ended. */
  after(ms: number, next: () => void) {
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      next();
    }, ms);
    this.#timers.add(timer);
  }

  /** Calls back at the end of every span. */
  onEnd(ended: () => void) {
    this.#endings.add('', ended);
  }

  renew() {
    this.#timers.forEach(clearTimeout);
    this.#timers = new Set();
    this.#endings.notifyAll();
  }
}
