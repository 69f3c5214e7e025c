interface Sleeper {
  sleep(): void;
}

/** Lets tags that have scrolled away keep their pictures for a while, so that scrolling back is instant. */
export class Parking {
  readonly #parked = new Map<Sleeper, number>();
  readonly #maxBytes: number;
  #total = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** Puts those that left longest ago to sleep. */
  park(tag: Sleeper, bytes: number) {
    this.unpark(tag);
    this.#parked.set(tag, bytes);
    this.#total += bytes;
    for (const oldest of this.#parked.keys()) {
      if (this.#total <= this.#maxBytes) break;
      this.unpark(oldest);
      oldest.sleep();
    }
  }

  unpark(tag: Sleeper) {
    this.#total -= this.#parked.get(tag) ?? 0;
    this.#parked.delete(tag);
  }
}
