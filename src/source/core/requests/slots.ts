const SLOTS = 32;
const PATIENCE = 2000;

/** Limits the requests in flight. A silent one gives up its slot, so it cannot hold up the rest. */
export class Slots {
  readonly #queue: (() => Promise<unknown> | undefined)[] = [];
  #taken = 0;

  /** Calls `start` when a slot is free. It returns its work, or nothing if it has none left. */
  add(start: () => Promise<unknown> | undefined, { first = false } = {}) {
    if (first) this.#queue.unshift(start);
    else this.#queue.push(start);
    this.#advance();
  }

  #advance() {
    while (this.#taken < SLOTS && this.#queue.length) {
      this.#taken++;
      const work = this.#queue.shift()!();
      if (work) void this.#hold(work);
      else this.#taken--;
    }
  }

  async #hold(work: Promise<unknown>) {
    let timer;
    await new Promise((release) => {
      timer = setTimeout(release, PATIENCE);
      work.then(release, release);
    });
    clearTimeout(timer);
    this.#taken--;
    this.#advance();
  }
}
