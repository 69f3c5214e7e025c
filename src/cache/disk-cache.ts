import type { Entry } from './content-cache.js';
import { Database, STORES, type Transaction } from './database.js';

const DEFAULT_MAX_BYTES = 128 * 1024 * 1024;
/** Writes are dropped while this much is waiting, so that a flood cannot pile up in memory. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

type Change = (tx: Transaction) => Promise<unknown>;

const totalSize = async (tx: Transaction) =>
  Number(await tx.objectStore('totals').get('size')) || 0;

/** The total changes in the same transaction as the entries, so it stays right across tabs. */
async function updateTotal(tx: Transaction, oldSize: unknown, size: number) {
  await tx.objectStore('totals').put((await totalSize(tx)) - (Number(oldSize) || 0) + size, 'size');
}

async function add(tx: Transaction, hash: string, { bytes, expires }: Entry) {
  const [content, usage] = [tx.objectStore('content'), tx.objectStore('usage')];
  const [existing, isStored] = await Promise.all([usage.get(hash), content.count(hash)]);
  const latest = Math.max(expires, Number(existing?.expires) || 0);
  if (!isStored) await content.put(bytes.slice().buffer, hash);
  await usage.put({ size: bytes.length, used: Date.now(), expires: latest }, hash);
  await updateTotal(tx, existing?.size, bytes.length);
}

async function remove(tx: Transaction, hash: string) {
  const usage = tx.objectStore('usage');
  await updateTotal(tx, (await usage.get(hash))?.size, 0);
  await Promise.all([usage.delete(hash), tx.objectStore('content').delete(hash)]);
}

/** Removes the expired entries, and then the least recently used until the rest fit. */
async function evict(tx: Transaction, maxBytes: number) {
  const usage = tx.objectStore('usage');
  const expired = await usage.index('expires').getAllKeys(IDBKeyRange.upperBound(Date.now()));
  for (const hash of expired) await remove(tx, hash);
  while ((await totalSize(tx)) > maxBytes) {
    const oldest = await usage.index('used').getKey(IDBKeyRange.lowerBound(0));
    await (oldest ? remove(tx, oldest) : tx.objectStore('totals').clear());
  }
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
  #pendingChanges: Change[] = [];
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
        return { bytes: new Uint8Array(buffer), expires: usage.expires };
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
    void this.#write((tx) => add(tx, hash, entry)).then(() => (this.#backlogBytes -= size));
  }

  delete(hash: string) {
    void this.#write((tx) => remove(tx, hash));
  }

  notes(scope: string): Promise<[key: string, note: unknown][] | undefined> {
    return this.#read(async (tx) => {
      const notes = tx.objectStore('notes');
      const range = IDBKeyRange.bound([scope], [scope, []]);
      const [keys, values] = await Promise.all([notes.getAllKeys(range), notes.getAll(range)]);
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
  #write(change: Change): Promise<unknown> {
    if (this.#pendingChanges.push(change) === 1)
      this.#lastWrite = this.#lastWrite.then(() => this.#flush());
    return this.#lastWrite;
  }

  async #flush() {
    const changes = this.#pendingChanges.splice(0);
    const applyAll: Change = async (tx) => {
      for (const change of changes) await change(tx);
      await evict(tx, this.#maxBytes);
    };
    await this.#database.transact('readwrite', applyAll).catch(() => {});
  }
}
