// The format is a promise to later releases: see docs/data-source.md.
const NAME = 'xmpp-elements';
const VERSION = 1;
// Usage is apart from content, so that marking an entry as used does not write its bytes again.
const STORES = ['content', 'usage', 'notes', 'totals'] as const;

export type Stores = Record<(typeof STORES)[number], IDBObjectStore>;

export const result = <T>(request: IDBRequest) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as T);
    request.onerror = () => reject(request.error!);
  });

/** The connection to IndexedDB. It is made when work needs it, and again after it was lost. */
export class Database {
  readonly #lost: () => void;
  #connection?: Promise<IDBDatabase>;
  #keepsOpen = true;

  /** `lost` is called when someone else deletes or upgrades the database. */
  constructor(lost: () => void) {
    this.#lost = lost;
  }

  /** Rejects unless all the work was done. Undefined where this page can have no database. */
  async transact<T>(mode: IDBTransactionMode, work: (stores: Stores) => Promise<T> | T) {
    const connection = (this.#connection ??= this.#open());
    if (!connection) return undefined;
    try {
      const tx = (await connection).transaction(STORES, mode);
      const ended = new Promise<Event>((resolve) => (tx.oncomplete = tx.onabort = resolve));
      const stores = Object.fromEntries(STORES.map((name) => [name, tx.objectStore(name)]));
      const value = await work(stores as Stores);
      if (mode === 'readwrite' && (await ended).type === 'abort')
        throw new Error('The transaction was aborted.', { cause: tx.error });
      return value;
    } finally {
      if (!this.#keepsOpen) this.#disconnect();
    }
  }

  /** From now on, a connection lasts only as long as the work that needs it. */
  close() {
    this.#keepsOpen = false;
    this.#disconnect();
  }

  #open(): Promise<IDBDatabase> | undefined {
    let request: IDBOpenDBRequest;
    try {
      request = indexedDB.open(NAME, VERSION);
    } catch {
      // IndexedDB is missing, or barred as in a sandboxed frame.
      return undefined;
    }
    request.onupgradeneeded = () => {
      const [, usage] = STORES.map((name) => request.result.createObjectStore(name));
      for (const index of ['used', 'expires']) usage!.createIndex(index, index);
    };
    const connection = result<IDBDatabase>(request);
    const lose = () => {
      if (this.#connection === connection) this.#connection = undefined;
      this.#lost();
    };
    connection.then((db) => {
      db.onversionchange = db.onclose = () => {
        db.close();
        lose();
      };
    }, lose);
    return connection;
  }

  /** Transactions that have begun still finish. */
  #disconnect() {
    this.#connection?.then((db) => db.close()).catch(() => {});
    this.#connection = undefined;
  }
}
