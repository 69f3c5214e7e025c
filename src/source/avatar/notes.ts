import { readSha1 } from '../../bytes/hash.js';
import { isBare } from '../../protocol/core/jid.js';
import { withTimeout } from '../../utils/async.js';
import type { Lifetime } from '../../utils/lifetime.js';
import type { Core } from '../core/module.js';
import { DISK_TIMEOUT_MS, type Store } from '../core/store.js';
import type { People, Person } from './people.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const LIFETIME = 90 * DAY;

/** The format is a promise to later releases: see docs/data-source.md. */
interface Note {
  hash: string;
  /** What came when `hash` was asked for, if it was something else. */
  answer?: string;
  pep: boolean;
  checked: number;
}

const isHash = (value: unknown) => value === '' || readSha1(String(value)) === value;

function isNote(value: unknown): value is Note {
  const { hash, answer = '', checked } = (value ?? {}) as Partial<Note>;
  return !!value && typeof hash === 'string' && isHash(hash) && isHash(answer) && checked! >= 0;
}

// Presence confirms a picture at every login, which is not worth a write each time.
const signature = ({ hash, answer, pep, checked }: Note) =>
  [hash, answer ?? '-', pep, Math.floor(checked / HOUR)].join();

export const isOverdue = ({ isRestored, checked }: Person) =>
  !!isRestored && Date.now() - checked > DAY;

/** Keeps on disk who has which picture, for those who have been shown. */
export class AvatarNotes {
  /** Settles once the account's notes are read, or have had their time. */
  restored?: Promise<void>;

  readonly #store: Store;
  readonly #lifetime: Lifetime;
  #account?: string;

  constructor({ store, lifetimes }: Core) {
    this.#store = store;
    this.#lifetime = lifetimes.cache;
  }

  /** Reads an account's notes, unless they are the ones that were read last. */
  open(account: string | undefined, people: People) {
    if (!account || account === this.#account) return;
    this.#account = account;
    if (!this.#store.persists) return;
    const { signal } = this.#lifetime;
    const restore = (notes?: [string, unknown][]) => {
      if (!signal.aborted) this.#restore(account, notes ?? [], people);
    };
    this.restored = withTimeout(
      DISK_TIMEOUT_MS,
      this.#store.read((disk) => disk.notes(account)).then(restore),
    );
  }

  /** Updates the note of someone who has one. */
  update(address: string, person: Person) {
    if (this.#store.writtenNotes.has(person)) this.save(address, person);
  }

  save(address: string, person: Person) {
    const account = this.#account;
    // An occupant's nick may be someone else's by the next visit.
    if (!this.#store.persists || !account || !isBare(address)) return;
    const { hash, pep, checked } = person;
    const answer = person.answers?.get(hash ?? '');
    const isKnown = hash !== undefined && !(answer instanceof URL);
    const note = isKnown ? { hash, answer, pep: !!pep, checked } : undefined;
    const text = note ? signature(note) : '';
    if ((this.#store.writtenNotes.get(person) ?? '') === text) return;
    this.#store.writtenNotes.set(person, text);
    this.#store.write((disk) => disk.putNote(account, address, note));
  }

  #restore(account: string, notes: [address: string, note: unknown][], people: People) {
    for (const [address, note] of notes) {
      if (!isNote(note) || Date.now() - note.checked > LIFETIME) {
        this.#store.write((disk) => disk.putNote(account, address, undefined));
        continue;
      }
      const { hash, answer, pep, checked } = note;
      const person = people.get(address);
      this.#store.writtenNotes.set(person, signature(note));
      if (answer !== undefined) person.answers ??= new Map([[hash, answer]]);
      if (person.hash === undefined) {
        Object.assign(person, { hash, checked, isRestored: true, pep: pep ? { hash } : undefined });
        people.notify(address);
      } else {
        this.save(address, person);
      }
    }
  }
}
