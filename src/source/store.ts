import type { ContentCache } from '../cache/content-cache.js';
import type { DiskCache } from '../cache/disk-cache.js';
import type { Bytes } from '../protocol/base64.js';
import { within } from './within.js';

/** A disk that is slower than this to answer must not keep pictures from being fetched. */
export const DISK_PATIENCE = 2500;

/** The cache in memory and, for a source that persists, the one on disk behind it. */
export class Store {
  readonly memory: ContentCache;
  readonly #disk?: Promise<DiskCache | undefined>;
  /** Settles once the disk is open, or has had its time. */
  readonly #opening?: Promise<unknown>;
  #isOpen = false;
  /** What is on disk already, and until when. */
  #written = new WeakMap<Bytes, number>();
  #clears = 0;

  constructor(memory: ContentCache, persist: boolean) {
    this.memory = memory;
    if (!persist) return;
    this.#disk = import('../cache/disk-cache.js')
      .then(({ DiskCache }) => DiskCache.open())
      .catch(() => undefined);
    this.#opening = within(DISK_PATIENCE, this.#disk);
    this.write((disk) => {
      this.#isOpen = true;
      return disk.sweep();
    });
  }

  get persists(): boolean {
    return !!this.#disk;
  }

  /** Reads from the disk. Undefined if there is none, or it was cleared meanwhile. */
  async read<T>(reader: (disk: DiskCache) => Promise<T>): Promise<T | undefined> {
    const clears = this.#clears;
    const disk = await this.#disk;
    const result = disk && (await reader(disk));
    return clears === this.#clears ? result : undefined;
  }

  write(writer: (disk: DiskCache) => unknown) {
    void this.#disk?.then((disk) => disk && writer(disk));
  }

  /** Looks in memory, then on disk, where a damaged entry is dropped. */
  async load(hash: string): Promise<Bytes | undefined> {
    const bytes = this.memory.get(hash);
    if (bytes) return bytes;
    if (!this.#isOpen) await this.#opening;
    const entry =
      this.#isOpen &&
      (await within(
        DISK_PATIENCE,
        this.read((disk) => disk.get(hash)),
      ));
    if (!entry) return this.memory.get(hash);
    if (await this.memory.putChecked(hash, entry.bytes, entry.expires)) return entry.bytes;
    this.write((disk) => disk.delete(hash));
    return undefined;
  }

  /** Writes verified bytes to disk. */
  save(hash: string, bytes: Bytes, expires = Infinity) {
    if (!this.#disk || (this.#written.get(bytes) ?? 0) >= expires) return;
    this.#written.set(bytes, expires);
    this.write((disk) => disk.put(hash, { bytes, expires }));
  }

  async clear() {
    this.memory.clear();
    this.#written = new WeakMap();
    this.#clears++;
    await within(
      DISK_PATIENCE,
      this.read((disk) => disk.clear()),
    );
  }
}
