import { readSha1 } from '../../bytes/hash.js';
import { isBare } from '../../protocol/core/jid.js';
import { withTimeout } from '../../utils/async.js';
import type { Lifetime } from '../../utils/lifetime.js';
import type { Core } from '../core/module.js';
import { DISK_TIMEOUT_MS, type Store } from '../core/store.js';
import type { People, Person } from './people.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const MAX_AGE_MS = 90 * DAY_MS;

/** Later releases must be able to read this format: see docs/data-source.md. */
interface SavedHash {
  hash: string;
  /** The hash of the picture that came when `hash` was requested, if the two differ. */
  answer?: string;
  pep: boolean;
  checked: number;
}

const isHash = (value: unknown) => value === '' || readSha1(String(value)) === value;

function isSavedHash(value: unknown): value is SavedHash {
  const { hash, answer = '', checked } = (value ?? {}) as Partial<SavedHash>;
  return !!value && typeof hash === 'string' && isHash(hash) && isHash(answer) && checked! >= 0;
}

/** Only a change of signature is written. It rounds the time, which every presence would change. */
const signature = ({ hash, answer, pep, checked }: SavedHash) =>
  [hash, answer ?? '-', pep, Math.floor(checked / HOUR_MS)].join();

/** Whether a hash came from disk, and was last confirmed more than a day ago. */
export const needsRecheck = ({ state, confirmedAt }: Person) =>
  state === 'restored' && Date.now() - confirmedAt > DAY_MS;

/** Saves on disk the avatar hash of each contact or room that a tag has shown. */
export class SavedHashes {
  /** Settles once the account's records are read, or the disk has timed out. */
  loading?: Promise<void>;

  readonly #store: Store;
  readonly #lifetime: Lifetime;
  #account?: string;

  constructor({ store, lifetimes }: Core) {
    this.#store = store;
    this.#lifetime = lifetimes.cache;
  }

  /** Reads an account's records, unless they are the ones that were read last. */
  load(account: string | undefined, people: People) {
    if (!account || account === this.#account) return;
    this.#account = account;
    if (!this.#store.persists) return;
    const { signal } = this.#lifetime;
    const restore = (records?: [string, unknown][]) => {
      if (!signal.aborted) this.#restore(account, records ?? [], people);
    };
    this.loading = withTimeout(
      DISK_TIMEOUT_MS,
      this.#store.read((disk) => disk.notes(account)).then(restore),
    );
  }

  /** Saves a person only if they are on disk already. */
  update(address: string, person: Person) {
    if (this.#store.savedSignatures.has(person)) this.save(address, person);
  }

  save(address: string, person: Person) {
    const account = this.#account;
    // An occupant's nick may be someone else's by the next page load.
    if (!this.#store.persists || !account || !isBare(address)) return;
    const { hash, pep, confirmedAt: checked } = person;
    const answer = person.substitutes?.get(hash ?? '');
    const isKnown = hash !== undefined && !(answer instanceof URL);
    const record = isKnown ? { hash, answer, pep: !!pep, checked } : undefined;
    const text = record ? signature(record) : '';
    if ((this.#store.savedSignatures.get(person) ?? '') === text) return;
    this.#store.savedSignatures.set(person, text);
    this.#store.write((disk) => disk.putNote(account, address, record));
  }

  #restore(account: string, records: [address: string, record: unknown][], people: People) {
    for (const [address, record] of records) {
      if (!isSavedHash(record) || Date.now() - record.checked > MAX_AGE_MS) {
        this.#store.write((disk) => disk.putNote(account, address, undefined));
        continue;
      }
      const { hash, answer, pep, checked } = record;
      const person = people.get(address);
      this.#store.savedSignatures.set(person, signature(record));
      if (answer !== undefined) person.substitutes ??= new Map([[hash, answer]]);
      if (person.hash === undefined) people.restore(address, hash, pep, checked);
      else this.save(address, person);
    }
  }
}
