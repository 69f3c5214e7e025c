/** A span that ends and starts anew, such as a connection. Work takes its signal before it waits. */
export class Lifetime {
  #controller = new AbortController();

  /** Aborts when the current span ends. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  renew() {
    const ended = this.#controller;
    this.#controller = new AbortController();
    ended.abort();
  }
}
