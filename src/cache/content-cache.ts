import type { Bytes } from '../bytes/base64.js';
import { hasHash, sha1 } from '../bytes/hash.js';
import { Lifetime } from '../utils/lifetime.js';
import { Watchers } from '../utils/watchers.js';
import { Lru } from './lru.js';

export interface Entry {
  bytes: Bytes;
  /** In epoch milliseconds. */
  expires: number;
  /** Files have a budget of their own, so that photos never push avatars out. */
  isFile?: boolean;
}

/** A smaller entry counts as this size, so that the number of tiny entries is bounded too. */
const MIN_ENTRY_BYTES = 256;
const DEFAULT_MAX_BYTES = 32 * 1024 * 1024;

export const weightOf = ({ bytes }: Entry) => Math.max(bytes.length, MIN_ENTRY_BYTES);

/** Caches bytes in memory, under their verified hash. */
export class ContentCache {
  /** @internal */
  readonly maxBytes: number;

  readonly #entries: Lru<Entry>;
  readonly #files: Lru<Entry>;
  readonly #watchers = new Watchers();
  readonly #untilCleared = new Lifetime();
  #hits = 0;

  constructor({ maxBytes = DEFAULT_MAX_BYTES }: { maxBytes?: number } = {}) {
    this.maxBytes = maxBytes;
    this.#entries = new Lru<Entry>(maxBytes, weightOf);
    this.#files = new Lru<Entry>(maxBytes, weightOf);
    // Vue puts no proxy around a sealed object, and private members fail behind one.
    Object.seal(this);
  }

  /** What the cache holds, and how often it had what was asked for. */
  get stats(): { entries: number; bytes: number; hits: number } {
    const [others, files] = [this.#entries, this.#files];
    return {
      entries: others.size + files.size,
      bytes: others.weight + files.weight,
      hits: this.#hits,
    };
  }

  clear() {
    this.#untilCleared.restart();
    this.#entries.clear();
    this.#files.clear();
  }

  /** @internal */
  get(hash: string): Bytes | undefined {
    const entry = this.#findUnexpired(hash);
    if (entry) this.#hits++;
    return entry?.bytes;
  }

  /** @internal Stores bytes under their SHA-1, and returns that. */
  put(bytes: Bytes, expires = Infinity): string {
    const hash = sha1(bytes);
    this.#store(hash, { bytes, expires });
    return hash;
  }

  /** @internal Stores bytes only if they have that hash. */
  async putChecked(
    hash: string,
    bytes: Bytes,
    expires = Infinity,
    isFile = false,
  ): Promise<boolean> {
    const { signal } = this.#untilCleared;
    const isVerified = await hasHash(bytes, hash);
    if (isVerified && !signal.aborted) this.#store(hash, { bytes, expires, isFile });
    return isVerified;
  }

  /** @internal Calls back when bytes with that hash arrive. */
  watch(hash: string, arrived: () => void): () => void {
    return this.#watchers.add(hash, arrived);
  }

  #findUnexpired(hash: string): Entry | undefined {
    const entry = this.#entries.get(hash);
    if (entry && entry.expires > Date.now()) return entry;
    this.#entries.delete(hash);
    return this.#files.get(hash);
  }

  #store(hash: string, entry: Entry) {
    const existing = this.#findUnexpired(hash);
    if (existing && (entry.isFile || !existing.isFile)) {
      existing.expires = Math.max(existing.expires, entry.expires);
      return;
    }
    // A file that is an avatar too stays as long as an avatar does.
    (entry.isFile ? this.#files : this.#entries).set(hash, entry);
    if (!existing && this.#findUnexpired(hash)) this.#watchers.notify(hash);
  }
}

let shared: ContentCache | undefined;

/** The cache of every source that is given none, and of the tags that have no source. */
export const pageCache = () => (shared ??= new ContentCache());
