import type { Entry } from './content-cache.js';
import { Database, result, type Stores } from './database.js';

/** Bytes waiting to be written. More are dropped, or a flood would pile up in memory. */
const MAX_BACKLOG = 16 * 1024 * 1024;

type Change = (stores: Stores) => unknown;

interface Usage {
  size: number;
  used: number;
  expires: number;
}

const usageOf = ({ usage }: Stores, hash: string) => result<Usage | undefined>(usage.get(hash));

const totalOf = async ({ totals }: Stores) => Number(await result(totals.get('size'))) || 0;

/** The total changes in the same transaction as the entries, so it holds across tabs. */
async function resize(stores: Stores, old: Usage | undefined, size: number) {
  stores.totals.put((await totalOf(stores)) - (Number(old?.size) || 0) + size, 'size');
}

async function remove(stores: Stores, hash: string) {
  await resize(stores, await usageOf(stores, hash), 0);
  stores.usage.delete(hash);
  stores.content.delete(hash);
}

/**
 * Bytes by hash, and small notes by scope, in IndexedDB. Nothing here fails but `clear`: a store
 * that is full, blocked or gone is one that holds nothing. The reader checks what it gets.
 */
export class DiskCache {
  /** Called when what was written may be gone. */
  onDeleted?: () => void;

  readonly #database = new Database(() => this.onDeleted?.());
  readonly #maxBytes: number;
  #pending: Change[] = [];
  #backlog = 0;
  #written: Promise<unknown> = Promise.resolve();

  /** Resolves once the database has answered, whether or not it can be used. */
  static async open(maxBytes = 128 * 1024 * 1024): Promise<DiskCache> {
    const disk = new DiskCache(maxBytes);
    await disk.#transact('readonly', async () => {});
    return disk;
  }

  private constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(hash: string): Promise<Entry | undefined> {
    return this.#transact('readonly', async (stores) => {
      const [buffer, usage] = await Promise.all([
        result(stores.content.get(hash)),
        usageOf(stores, hash),
      ]);
      if (buffer instanceof ArrayBuffer && usage && usage.expires > Date.now()) {
        return { bytes: new Uint8Array(buffer), expires: usage.expires };
      }
      if (buffer !== undefined) this.delete(hash);
      return undefined;
    });
  }

  /** Stores an entry, or marks it as used if it is there. */
  put(hash: string, { bytes, expires }: Entry) {
    if (this.#backlog > MAX_BACKLOG) return;
    const size = bytes.length;
    this.#backlog += size;
    void this.#write(async (stores) => {
      const known = await usageOf(stores, hash);
      if (!(await result(stores.content.count(hash))))
        stores.content.put(bytes.slice().buffer, hash);
      const longest = Math.max(expires, Number(known?.expires) || 0);
      stores.usage.put({ size, used: Date.now(), expires: longest }, hash);
      await resize(stores, known, size);
    }).then(() => (this.#backlog -= size));
  }

  delete(hash: string) {
    void this.#write((stores) => remove(stores, hash));
  }

  notes(scope: string): Promise<[key: string, note: unknown][] | undefined> {
    return this.#transact('readonly', async ({ notes }) => {
      const range = IDBKeyRange.bound([scope], [scope, []]);
      const [keys, values] = await Promise.all([
        result<[string, string][]>(notes.getAllKeys(range)),
        result<unknown[]>(notes.getAll(range)),
      ]);
      return keys.map(([, key], index) => [key, values[index]]);
    });
  }

  /** Undefined removes the note. */
  putNote(scope: string, key: string, note: unknown) {
    void this.#write(({ notes }) =>
      note ? notes.put(note, [scope, key]) : notes.delete([scope, key]),
    );
  }

  /** Removes what has expired. Every write does so too. */
  sweep(): Promise<unknown> {
    return this.#write(() => {});
  }

  async clear() {
    this.#pending = [];
    const cleared = this.#written.then(() =>
      this.#database.transact('readwrite', (stores) => {
        for (const store of Object.values(stores)) store.clear();
      }),
    );
    this.#written = cleared.catch(() => {});
    await cleared;
  }

  close() {
    this.#database.close();
  }

  /** Undefined if anything in it failed. */
  #transact<T>(mode: IDBTransactionMode, work: (stores: Stores) => Promise<T>) {
    return this.#database.transact(mode, work).catch(() => undefined);
  }

  /** Changes that come while a transaction runs share the next one. */
  #write(change: Change): Promise<unknown> {
    if (this.#pending.push(change) === 1) this.#written = this.#written.then(() => this.#flush());
    return this.#written;
  }

  #flush() {
    const changes = this.#pending.splice(0);
    return this.#transact('readwrite', async (stores) => {
      for (const change of changes) await change(stores);
      const { usage, totals } = stores;
      const expired = usage.index('expires').getAllKeys(IDBKeyRange.upperBound(Date.now()));
      for (const hash of await result<string[]>(expired)) await remove(stores, hash);
      while ((await totalOf(stores)) > this.#maxBytes) {
        const oldest = await result<string | undefined>(
          usage.index('used').getKey(IDBKeyRange.lowerBound(0)),
        );
        if (oldest) await remove(stores, oldest);
        else totals.clear();
      }
    });
  }
}
