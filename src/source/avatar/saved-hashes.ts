import { readSha1 } from '../../bytes/hash.js';
import { isBare } from '../../protocol/core/jid.js';
import type { Lifetime } from '../../utils/lifetime.js';
import type { Core } from '../core/module.js';
import type { Store } from '../core/store.js';
import type { People, Person } from './people.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const MAX_AGE_MS = 90 * DAY_MS;
/** Records are read this many at a time, so that a picture's own read can come in between. */
const PAGE_SIZE = 100;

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
  /** Whether some of the account's records have yet to be read. */
  isLoading = false;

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
    this.isLoading = true;
    void this.#loadPages(account, people).then(() => {
      if (this.#account === account) this.isLoading = false;
    });
  }

  /** Reads one record ahead of the others, so that a picture does not wait for thousands. */
  async loadFirst(address: string, people: People) {
    const [account, { signal }] = [this.#account!, this.#lifetime];
    const record = await this.#store.readInTime((disk) => disk.note(account, address));
    if (record && !signal.aborted) this.#restore(account, [[address, record]], people);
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

  async #loadPages(account: string, people: People) {
    const { signal } = this.#lifetime;
    for (let last = ''; ;) {
      const records = await this.#store.read((disk) => disk.notes(account, last, PAGE_SIZE));
      if (!records || signal.aborted) return;
      this.#restore(account, records, people);
      if (records.length < PAGE_SIZE) return;
      last = records.at(-1)![0];
    }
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
