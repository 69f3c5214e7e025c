import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';

// Later releases must be able to read this format: see docs/data-source.md.
const NAME = 'xmpp-elements';
const VERSION = 1;

interface Schema extends DBSchema {
  content: { key: string; value: ArrayBuffer };
  /** This is separate from `content`, so that marking an entry as used does not write its bytes again. */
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
  readonly #onLost: () => void;
  #connection?: Promise<IDBPDatabase<Schema>>;
  #isClosed = false;

  /** `onLost` is called when someone else deletes or upgrades the database. */
  constructor(onLost: () => void) {
    this.#onLost = onLost;
  }

  /** Rejects unless the transaction commits. Resolves to undefined if there is no IndexedDB. */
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
      if (this.#isClosed) this.#disconnect();
    }
  }

  /** From now on, a connection lasts only as long as the work that needs it. */
  close() {
    this.#isClosed = true;
    this.#disconnect();
  }

  #open(): Promise<IDBPDatabase<Schema>> | undefined {
    let connection: Promise<IDBPDatabase<Schema>>;
    const handleLoss = () => {
      if (this.#connection === connection) this.#disconnect();
      this.#onLost();
    };
    try {
      connection = openDB(NAME, VERSION, {
        upgrade: createStores,
        blocking: handleLoss,
        terminated: handleLoss,
      });
    } catch {
      // IndexedDB is missing, or blocked as in a sandboxed frame.
      return undefined;
    }
    connection.catch(handleLoss);
    return connection;
  }

  /** Transactions that have begun still finish. */
  #disconnect() {
    this.#connection?.then((db) => db.close()).catch(() => {});
    this.#connection = undefined;
  }
}
