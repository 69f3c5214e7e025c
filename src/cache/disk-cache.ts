import type { Entry } from './content-cache.js';
import { Database, STORES, type Transaction } from './database.js';
import { add, evict, makeRoom, remove } from './disk-entries.js';

const DEFAULT_MAX_BYTES = 128 * 1024 * 1024;
/** Writes are dropped while this much is waiting, so that a flood cannot pile up in memory. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

type Change = (tx: Transaction) => Promise<unknown>;

interface PendingChange {
  apply: Change;
  entry?: Entry;
}

/**
 * Stores bytes by hash, and small notes by scope, in IndexedDB. Only `clear` can reject: a database
 * that is full, blocked or gone acts as an empty one. Callers must verify what they read.
 */
export class DiskCache {
  /** Called when what was written may be gone. */
  onDeleted?: () => void;

  readonly #database = new Database(() => this.onDeleted?.());
  readonly #maxBytes: number;
  #pendingChanges: PendingChange[] = [];
  #backlogBytes = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();

  /** Resolves once the database has answered, whether or not it can be used. */
  static async open(maxBytes = DEFAULT_MAX_BYTES): Promise<DiskCache> {
    const disk = new DiskCache(maxBytes);
    await disk.#read(async () => {});
    return disk;
  }

  private constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(hash: string): Promise<Entry | undefined> {
    return this.#read(async (tx) => {
      const [buffer, usage] = await Promise.all([
        tx.objectStore('content').get(hash),
        tx.objectStore('usage').get(hash),
      ]);
      if (buffer instanceof ArrayBuffer && usage && usage.expires > Date.now()) {
        return { bytes: new Uint8Array(buffer), expires: usage.expires, isFile: usage.isFile };
      }
      if (buffer !== undefined) this.delete(hash);
      return undefined;
    });
  }

  /** Stores an entry, or marks it as used if it is there. */
  put(hash: string, entry: Entry) {
    if (this.#backlogBytes > MAX_BACKLOG_BYTES) return;
    const size = entry.bytes.length;
    this.#backlogBytes += size;
    void this.#write((tx) => add(tx, hash, entry), entry).then(() => (this.#backlogBytes -= size));
  }

  delete(hash: string) {
    void this.#write((tx) => remove(tx, hash));
  }

  note(scope: string, key: string): Promise<unknown> {
    return this.#read((tx) => tx.objectStore('notes').get([scope, key]));
  }

  /** Reads the next notes after a key, in the order of their keys. */
  notes(
    scope: string,
    afterKey: string,
    count: number,
  ): Promise<[key: string, note: unknown][] | undefined> {
    return this.#read(async (tx) => {
      const notes = tx.objectStore('notes');
      const range = IDBKeyRange.bound([scope, afterKey], [scope, []], true);
      const [keys, values] = await Promise.all([
        notes.getAllKeys(range, count),
        notes.getAll(range, count),
      ]);
      return keys.map(([, key], index) => [key, values[index]]);
    });
  }

  /** An undefined note removes the stored one. */
  putNote(scope: string, key: string, note: unknown) {
    void this.#write((tx) => {
      const notes = tx.objectStore('notes');
      return note ? notes.put(note, [scope, key]) : notes.delete([scope, key]);
    });
  }

  /** Removes what has expired. Every write does so too. */
  sweep(): Promise<unknown> {
    return this.#write(async () => {});
  }

  async clear() {
    this.#pendingChanges = [];
    const clearAll: Change = async (tx) => {
      for (const name of STORES) await tx.objectStore(name).clear();
    };
    const cleared = this.#lastWrite.then(() => this.#database.transact('readwrite', clearAll));
    this.#lastWrite = cleared.catch(() => {});
    await cleared;
  }

  close() {
    this.#database.close();
  }

  /** Resolves to undefined if the transaction fails. */
  #read<T>(work: (tx: Transaction<'readonly'>) => Promise<T>) {
    return this.#database.transact('readonly', work).catch(() => undefined);
  }

  /** Changes that come while a transaction runs share the next one. */
  #write(apply: Change, entry?: Entry): Promise<unknown> {
    if (this.#pendingChanges.push({ apply, entry }) === 1)
      this.#lastWrite = this.#lastWrite.then(() => this.#flush());
    return this.#lastWrite;
  }

  async #flush() {
    const changes = this.#pendingChanges.splice(0);
    try {
      await this.#apply(changes).catch(async (error: unknown) => {
        if ((error as Error | null)?.name !== 'QuotaExceededError') throw error;
        // A full disk aborts the whole transaction, so room is made in one of its own.
        const entries = changes.flatMap(({ entry }) => entry ?? []);
        await this.#database.transact('readwrite', (tx) => makeRoom(tx, entries));
        await this.#apply(changes);
      });
    } catch {
      this.onDeleted?.();
      // An old note would bring an old picture back, and a new one may fit where its bytes do not.
      await this.#apply(changes.filter(({ entry }) => !entry)).catch(() => {});
    }
  }

  #apply(changes: PendingChange[]) {
    return this.#database.transact('readwrite', async (tx) => {
      for (const { apply } of changes) await apply(tx);
      await evict(tx, this.#maxBytes);
    });
  }
}
