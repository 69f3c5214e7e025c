import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import type { Entry } from './content-cache.js';

const NAME = 'xmpp-elements';
const VERSION = 1;
/** Bytes waiting to be written. More are dropped, or a flood would pile up in memory. */
const MAX_BACKLOG = 16 * 1024 * 1024;
const STORES = ['content', 'usage', 'notes', 'totals'] as const;
type Stores = typeof STORES;

interface Usage {
  size: number;
  used: number;
  expires: number;
}

/** The format is a promise to later releases: see docs/data-source.md. */
interface Schema extends DBSchema {
  content: { key: string; value: ArrayBuffer };
  // Apart from the content, so that marking an entry as used does not write its bytes again.
  usage: { key: string; value: Usage; indexes: { used: number; expires: number } };
  notes: { key: [scope: string, key: string]; value: unknown };
  totals: { key: 'size'; value: number };
}

type Transaction = IDBPTransaction<Schema, Stores, 'readwrite'>;

const sizeOf = (usage: Usage | undefined) => Number(usage?.size) || 0;

/**
 * Bytes by hash, and small notes by scope, in IndexedDB. Nothing here fails: a store that is full,
 * blocked or gone is one that holds nothing. The reader checks what it gets.
 */
export class DiskCache {
  readonly #db: IDBPDatabase<Schema>;
  readonly #maxBytes: number;
  #pending: ((tx: Transaction) => Promise<unknown>)[] = [];
  #backlog = 0;
  #written: Promise<unknown> = Promise.resolve();

  static async open(maxBytes = 128 * 1024 * 1024): Promise<DiskCache> {
    const db = await openDB<Schema>(NAME, VERSION, {
      upgrade(db) {
        const usage = db.createObjectStore('usage');
        usage.createIndex('used', 'used');
        usage.createIndex('expires', 'expires');
        for (const name of ['content', 'notes', 'totals'] as const) db.createObjectStore(name);
      },
      // Another tab wants to upgrade or delete the database.
      blocking: () => db.close(),
    });
    return new DiskCache(db, maxBytes);
  }

  private constructor(db: IDBPDatabase<Schema>, maxBytes: number) {
    this.#db = db;
    this.#maxBytes = maxBytes;
  }

  async get(hash: string): Promise<Entry | undefined> {
    try {
      const [buffer, usage] = await Promise.all([
        this.#db.get('content', hash),
        this.#db.get('usage', hash),
      ]);
      if (buffer === undefined) return undefined;
      if (buffer instanceof ArrayBuffer && usage && usage.expires > Date.now()) {
        return { bytes: new Uint8Array(buffer), expires: usage.expires };
      }
      this.delete(hash);
    } catch {
      // Unreadable is missing.
    }
    return undefined;
  }

  /** Stores an entry, or marks it as used if it is there. */
  put(hash: string, { bytes, expires }: Entry) {
    if (this.#backlog > MAX_BACKLOG) return;
    this.#backlog += bytes.length;
    void this.#write(async (tx) => {
      const [usage, content] = [tx.objectStore('usage'), tx.objectStore('content')];
      const known = await usage.get(hash);
      if (!(await content.count(hash))) await content.put(bytes.slice().buffer, hash);
      const longest = Math.max(expires, Number(known?.expires) || 0);
      await usage.put({ size: bytes.length, used: Date.now(), expires: longest }, hash);
      await this.#grow(tx, bytes.length - sizeOf(known));
    }).then(() => (this.#backlog -= bytes.length));
  }

  delete(hash: string) {
    void this.#write((tx) => this.#remove(tx, hash));
  }

  async notes(scope: string): Promise<[key: string, note: unknown][]> {
    try {
      const range = IDBKeyRange.bound([scope], [scope, []]);
      const tx = this.#db.transaction('notes');
      const [keys, notes] = await Promise.all([
        tx.store.getAllKeys(range),
        tx.store.getAll(range),
        tx.done,
      ]);
      return keys.map(([, key], index) => [key, notes[index]]);
    } catch {
      return [];
    }
  }

  /** Undefined removes the note. */
  putNote(scope: string, key: string, note: unknown) {
    void this.#write((tx) => {
      const notes = tx.objectStore('notes');
      return note === undefined ? notes.delete([scope, key]) : notes.put(note, [scope, key]);
    });
  }

  /** Removes what has expired. Every write does so too. */
  sweep(): Promise<unknown> {
    return this.#write(() => Promise.resolve());
  }

  clear(): Promise<unknown> {
    this.#pending = [];
    return this.#write((tx) => Promise.all(STORES.map((name) => tx.objectStore(name).clear())));
  }

  async close() {
    await this.#written;
    this.#db.close();
  }

  /** Changes that come while a transaction runs share the next one. */
  #write(change: (tx: Transaction) => Promise<unknown>): Promise<unknown> {
    if (this.#pending.push(change) === 1) {
      this.#written = this.#written.then(() => this.#flush()).catch(() => {});
    }
    return this.#written;
  }

  async #flush() {
    const changes = this.#pending.splice(0);
    const tx = this.#db.transaction(STORES, 'readwrite');
    const apply = async () => {
      for (const change of changes) await change(tx);
      await this.#evict(tx);
    };
    await Promise.all([apply(), tx.done]);
  }

  async #evict(tx: Transaction) {
    const usage = tx.objectStore('usage');
    const expired = await usage.index('expires').getAllKeys(IDBKeyRange.upperBound(Date.now()));
    for (const hash of expired) await this.#remove(tx, hash);
    while ((await this.#total(tx)) > this.#maxBytes) {
      const oldest = await usage.index('used').getKey(IDBKeyRange.lowerBound(0));
      if (oldest) await this.#remove(tx, oldest);
      else await tx.objectStore('totals').clear();
    }
  }

  async #remove(tx: Transaction, hash: string) {
    await this.#grow(tx, -sizeOf(await tx.objectStore('usage').get(hash)));
    await tx.objectStore('usage').delete(hash);
    await tx.objectStore('content').delete(hash);
  }

  async #total(tx: Transaction): Promise<number> {
    return Number(await tx.objectStore('totals').get('size')) || 0;
  }

  /** The total changes in the same transaction as the entries, so it holds across tabs. */
  async #grow(tx: Transaction, bytes: number) {
    if (bytes) await tx.objectStore('totals').put((await this.#total(tx)) + bytes, 'size');
  }
}
