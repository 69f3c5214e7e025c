import type { Bytes } from '../../bytes/base64.js';
import type { ContentCache } from '../../cache/content-cache.js';
import type { DiskCache } from '../../cache/disk-cache.js';
import { XmppError } from '../../error.js';
import { withTimeout } from '../../utils/async.js';
import { Lifetime } from '../../utils/lifetime.js';

/** A disk that is slower than this to answer must not keep pictures from being fetched. */
const DISK_TIMEOUT_MS = 2500;
const CLEAR_TIMEOUT_MS = 5000;

/** The cache in memory and, for a source that persists, the one on disk behind it. */
export class Store {
  readonly memory: ContentCache;
  readonly persists: boolean;
  readonly untilCleared = new Lifetime();
  /** The signature of each person's record on disk, so that an unchanged one is not rewritten. */
  savedSignatures = new WeakMap<object, string>();

  /** Resolves to undefined if the disk cache's code could not be loaded. */
  #disk?: Promise<DiskCache | undefined>;
  /** Settles once the disk is open, or has timed out. */
  readonly #opening?: Promise<unknown>;
  #isOpen = false;
  #isClosed = false;
  /** The expiry time of the bytes that are on disk already. */
  #savedBytes = new WeakMap<Bytes, number>();

  constructor(memory: ContentCache, persist: boolean) {
    this.memory = memory;
    this.persists = persist;
    if (!persist) return;
    this.#disk = this.#openDisk().catch(() => undefined);
    this.#opening = withTimeout(DISK_TIMEOUT_MS, this.#disk);
    this.write((disk) => disk.sweep());
  }

  /** Resolves to undefined if there is no disk. */
  async read<T>(reader: (disk: DiskCache) => Promise<T>): Promise<T | undefined> {
    const disk = await this.#disk;
    return disk && reader(disk);
  }

  /** As `read`, but it also resolves to undefined if the disk is slow. */
  async readInTime<T>(reader: (disk: DiskCache) => Promise<T>): Promise<T | undefined> {
    if (!this.#isOpen) await this.#opening;
    return this.#isOpen ? withTimeout(DISK_TIMEOUT_MS, this.read(reader)) : undefined;
  }

  write(writer: (disk: DiskCache) => unknown) {
    const { signal } = this.untilCleared;
    void this.#disk?.then((disk) => disk && !signal.aborted && writer(disk));
  }

  /** Looks in memory, then on disk, where a damaged entry is dropped. */
  async load(hash: string): Promise<Bytes | undefined> {
    const bytes = this.memory.get(hash);
    if (bytes) return bytes;
    const { signal } = this.untilCleared;
    const entry = await this.readInTime((disk) => disk.get(hash));
    if (!entry || signal.aborted) return this.memory.get(hash);
    if (await this.memory.putChecked(hash, entry.bytes, entry.expires, entry.isFile))
      return entry.bytes;
    this.write((disk) => disk.delete(hash));
    return undefined;
  }

  /** Writes verified bytes to disk. */
  save(hash: string, bytes: Bytes, expires = Infinity, isFile = false) {
    if (!this.persists || (this.#savedBytes.get(bytes) ?? 0) >= expires) return;
    this.#savedBytes.set(bytes, expires);
    this.write((disk) => disk.put(hash, { bytes, expires, isFile }));
  }

  /** Stores bytes if they have that hash, unless `clear()` is called while that is checked. */
  async putChecked(
    hash: string,
    bytes: Bytes,
    { expires = Infinity, persist = true, isFile = false },
  ) {
    const { signal } = this.untilCleared;
    const isVerified = await this.memory.putChecked(hash, bytes, expires, isFile);
    if (isVerified && persist && !signal.aborted) this.save(hash, bytes, expires, isFile);
  }

  /** Empties memory at once. Rejects unless the disk is known to be empty too. */
  async clear() {
    this.untilCleared.restart();
    this.memory.clear();
    this.#forgetSaved();
    if (!this.persists) return;
    const isEmpty = await withTimeout(CLEAR_TIMEOUT_MS, this.#clearDisk());
    if (!isEmpty) throw new XmppError('timeout', 'The database on disk did not answer.');
  }

  close() {
    this.#isClosed = true;
    void this.#disk?.then((disk) => disk?.close());
  }

  async #openDisk(): Promise<DiskCache> {
    const { DiskCache } = await import('../../cache/disk-cache.js');
    const disk = await DiskCache.open();
    disk.onDeleted = () => this.#forgetSaved();
    if (this.#isClosed) disk.close();
    this.#isOpen = true;
    return disk;
  }

  async #clearDisk() {
    // An earlier visit may have stored something, even if the code did not load on this one.
    const disk = this.#disk!.then((disk) => disk ?? this.#openDisk());
    this.#disk = disk.catch(() => undefined);
    try {
      await (await disk).clear();
      return true;
    } catch (cause) {
      throw new XmppError('forbidden', 'What is stored on disk could not be removed.', { cause });
    }
  }

  #forgetSaved() {
    this.#savedBytes = new WeakMap();
    this.savedSignatures = new WeakMap();
  }
}
