/** A map that forgets what was used longest ago once its entries weigh more than a limit. */
export class Lru<Value> {
  readonly #entries = new Map<string, Value>();
  readonly #limit: number;
  readonly #weigh: (value: Value, key: string) => number;
  #weight = 0;

  /** By default an entry weighs one, and more if its key is long, as a sender may make it. */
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
    this.#entries.set(key, value);
    this.#weight += this.#weigh(value, key);
    if (this.#weight > this.#limit) this.#trim();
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

  #trim() {
    // Finding a map's first key takes longer with each deletion, so a large one sheds a batch.
    let batch = this.size >> 8;
    for (const key of this.#entries.keys()) {
      if (batch-- <= 0 && this.#weight <= this.#limit) break;
      this.delete(key);
    }
  }
}
