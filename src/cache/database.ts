import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';

// Later releases must be able to read this format: see docs/data-source.md.
const NAME = 'xmpp-elements';
const VERSION = 1;

export interface Usage {
  size: number;
  used: number;
  expires: number;
  isFile?: boolean;
}

interface Schema extends DBSchema {
  content: { key: string; value: ArrayBuffer };
  /** This is separate from `content`, so that marking an entry as used does not write its bytes again. */
  usage: {
    key: string;
    value: Usage;
    indexes: { used: number; expires: number };
  };
  notes: { key: [scope: string, key: string]; value: unknown };
  totals: { key: 'size' | 'files'; value: number };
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
    let tx;
    try {
      tx = await this.#begin(mode).catch((error: unknown) => {
        // On iOS, a connection can die with no event to say so.
        if ((error as Error).name === 'InvalidStateError') return this.#begin(mode);
        throw error;
      });
      return tx && (await Promise.all([work(tx), tx.done]))[0];
    } catch (error) {
      // When a transaction aborts, its requests fail with an `AbortError` that hides the cause.
      throw tx?.error ?? error;
    } finally {
      if (this.#isClosed) this.#disconnect();
    }
  }

  /** From now on, a connection lasts only as long as the work that needs it. */
  close() {
    this.#isClosed = true;
    this.#disconnect();
  }

  async #begin<Mode extends IDBTransactionMode>(
    mode: Mode,
  ): Promise<Transaction<Mode> | undefined> {
    const connection = (this.#connection ??= this.#open());
    const db = await connection;
    try {
      return db?.transaction(STORES, mode);
    } catch (error) {
      if (this.#connection === connection) this.#disconnect();
      throw error;
    }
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
