import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';

// The format is a promise to later releases: see docs/data-source.md.
const NAME = 'xmpp-elements';
const VERSION = 1;

interface Schema extends DBSchema {
  content: { key: string; value: ArrayBuffer };
  /** Apart from `content`, so that marking an entry as used does not write its bytes again. */
  usage: {
    key: string;
    value: { size: number; used: number; expires: number };
    indexes: { used: number; expires: number };
  };
  notes: { key: [scope: string, key: string]; value: unknown };
  totals: { key: 'size'; value: number };
}

export const STORES = ['content', 'usage', 'notes', 'totals'] as const;

export type Transaction<Mode extends IDBTransactionMode = 'readwrite'> = IDBPTransaction<
  Schema,
  typeof STORES,
  Mode
>;

function createStores(db: IDBPDatabase<Schema>) {
  db.createObjectStore('content');
  const usage = db.createObjectStore('usage');
  usage.createIndex('used', 'used');
  usage.createIndex('expires', 'expires');
  db.createObjectStore('notes');
  db.createObjectStore('totals');
}

/** The connection to IndexedDB. It is made when work needs it, and again after it was lost. */
export class Database {
  readonly #lost: () => void;
  #connection?: Promise<IDBPDatabase<Schema>>;
  #keepsOpen = true;

  /** `lost` is called when someone else deletes or upgrades the database. */
  constructor(lost: () => void) {
    this.#lost = lost;
  }

  /** Rejects unless all the work was done. Undefined where this page can have no database. */
  async transact<Mode extends IDBTransactionMode, T>(
    mode: Mode,
    work: (tx: Transaction<Mode>) => Promise<T>,
  ): Promise<T | undefined> {
    const connection = (this.#connection ??= this.#open());
    if (!connection) return undefined;
    try {
      const tx = (await connection).transaction(STORES, mode);
      const [value] = await Promise.all([work(tx), tx.done]);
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

  #open(): Promise<IDBPDatabase<Schema>> | undefined {
    let connection: Promise<IDBPDatabase<Schema>>;
    const lose = () => {
      if (this.#connection === connection) this.#disconnect();
      this.#lost();
    };
    try {
      connection = openDB(NAME, VERSION, {
        upgrade: createStores,
        blocking: lose,
        terminated: lose,
      });
    } catch {
      // IndexedDB is missing, or barred as in a sandboxed frame.
      return undefined;
    }
    connection.catch(lose);
    return connection;
  }

  /** Transactions that have begun still finish. */
  #disconnect() {
    this.#connection?.then((db) => db.close()).catch(() => {});
    this.#connection = undefined;
  }
}
