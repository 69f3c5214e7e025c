import type { Bytes } from '../../bytes/base64.js';
import { markTransferred } from '../../bytes/limits.js';
import { Lru } from '../../cache/lru.js';
import { hashOf, isCidUri, readCid } from '../../protocol/bob/data.js';
import { combineUndos } from '../../utils/watchers.js';
import type { FileKey } from '../core/data-source.js';
import type { Store } from '../core/store.js';

const MAX_URLS = 10_000;

/** The key is part of it, because one URL gives other bytes with another key. */
const locationOf = ({ url, cipher }: FileKey) => [url, cipher?.key, cipher?.iv].join(' ');

/** Finds files in a source's store, by their hash or by where they came from. */
export class FileCache {
  readonly #store: Store;
  /** The hash of what each URL gave, for the many clients that send no hash. */
  readonly #hashByLocation = new Lru<string>(MAX_URLS);

  constructor(store: Store) {
    this.#store = store;
  }

  peek(file: FileKey): Bytes | undefined {
    return this.#hashesOf(file)
      .map((hash) => this.#store.memory.get(hash))
      .find(Boolean);
  }

  /** Whether `load` has a chance of finding it. */
  mayHave(file: FileKey): boolean {
    return this.#store.persists ? this.#hashesOf(file).length > 0 : !!this.peek(file);
  }

  /** Looks in memory, and then on disk. */
  async load(file: FileKey): Promise<Bytes | undefined> {
    for (const hash of this.#hashesOf(file)) {
      const bytes = await this.#store.load(hash);
      if (bytes) return bytes;
    }
    return undefined;
  }

  /** Calls back when the file's bytes arrive, from wherever. */
  watch(file: FileKey, arrived: () => void): () => void {
    return combineUndos(
      this.#hashesOf(file).map((hash) => this.#store.memory.watch(hash, arrived)),
    );
  }

  /** One file must not push all the others out. */
  hasRoomFor(size: number): boolean {
    return size <= this.#store.memory.maxBytes / 4;
  }

  /** Stores a file that was downloaded or uploaded. A decrypted one is never written to disk. */
  async put(file: FileKey, hash: string, bytes: Bytes) {
    this.#hashByLocation.set(locationOf(file), hash);
    markTransferred(bytes);
    if (!this.hasRoomFor(bytes.length)) return;
    await this.#store.putChecked(hash, bytes, { persist: !file.cipher, isFile: true });
  }

  clear() {
    this.#hashByLocation.clear();
  }

  #hashesOf(file: FileKey): string[] {
    if (file.hashes?.length) return file.hashes;
    const { url = '' } = file;
    const hash = isCidUri(url) ? hashOf(readCid(url)) : this.#hashByLocation.get(locationOf(file));
    return hash ? [hash] : [];
  }
}
