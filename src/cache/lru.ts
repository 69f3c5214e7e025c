/** A map that evicts the least recently used entries once their weight is over a limit. */
export class Lru<Value> {
  readonly #entries = new Map<string, Value>();
  readonly #limit: number;
  readonly #weigh: (value: Value, key: string) => number;
  #weight = 0;

  /** By default an entry weighs one, or more if its key is long, because senders choose keys. */
  constructor(limit: number, weigh = (_: Value, key: string) => 1 + (key.length >> 8)) {
    this.#limit = limit;
    this.#weigh = weigh;
  }

  get size() {
    return this.#entries.size;
  }

  get weight() {
    return this.#weight;
  }

  get(key: string): Value | undefined {
    const value = this.#entries.get(key);
    if (value !== undefined) {
      this.#entries.delete(key);
      this.#entries.set(key, value);
    }
    return value;
  }

  set(key: string, value: Value): Value {
    this.delete(key);
    // It would push all the others out, and then go too.
    if (this.#weigh(value, key) > this.#limit) return value;
    this.#entries.set(key, value);
    this.#weight += this.#weigh(value, key);
    if (this.#weight > this.#limit) this.#evict();
    return value;
  }

  delete(key: string) {
    if (!this.#entries.has(key)) return;
    this.#weight -= this.#weigh(this.#entries.get(key)!, key);
    this.#entries.delete(key);
  }

  clear() {
    this.#entries.clear();
    this.#weight = 0;
  }

  [Symbol.iterator]() {
    return this.#entries.entries();
  }

  #evict() {
    // Finding a map's first key takes longer with each deletion, so a large one evicts a batch.
    let batch = this.size >> 8;
    for (const key of this.#entries.keys()) {
      if (batch-- <= 0 && this.#weight <= this.#limit) break;
      this.delete(key);
    }
  }
}
