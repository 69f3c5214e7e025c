interface Releasable {
  release(): void;
}

/** Lets tags that have scrolled away keep their media up to a limit, so that scrolling back is instant. */
export class OffscreenCache {
  readonly #sizes = new Map<Releasable, number>();
  readonly #maxBytes: number;
  #totalBytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** Releases those that left longest ago, until the rest fit. */
  add(entry: Releasable, bytes: number) {
    this.delete(entry);
    this.#sizes.set(entry, bytes);
    this.#totalBytes += bytes;
    for (const oldest of this.#sizes.keys()) {
      if (this.#totalBytes <= this.#maxBytes) break;
      this.delete(oldest);
      oldest.release();
    }
  }

  delete(entry: Releasable) {
    this.#totalBytes -= this.#sizes.get(entry) ?? 0;
    this.#sizes.delete(entry);
  }
}
