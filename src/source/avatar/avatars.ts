import type { Bytes } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { normalizeJid, validJid } from '../../protocol/core/jid.js';
import type { Photo } from '../../protocol/avatar/vcard.js';
import { AvatarDownloads } from './downloads.js';
import { AvatarNotes, isOverdue } from './notes.js';
import type { Connection } from '../core/connection.js';
import type { AvatarPeek, AvatarRequest } from '../core/data-source.js';
import { People, type Person } from './people.js';
import { blocked, decide, type Policy } from '../core/policy.js';
import type { Rooms } from '../room/rooms.js';
import type { Store } from '../core/store.js';

/** Presence confirms most stored pictures just after login, which spares asking for them. */
const LOGIN_GRACE = 2000;

/** Answers the question "what is this person's picture?" at the least cost. */
export class Avatars {
  readonly people: People;
  readonly downloads: AvatarDownloads;

  readonly #notes: AvatarNotes;
  readonly #store: Store;
  readonly #policy?: Policy;
  #graceTimer?: ReturnType<typeof setTimeout>;
  #isGraceOver = false;

  constructor(connection: Connection, rooms: Rooms, store: Store, policy: Policy | undefined) {
    this.#store = store;
    this.#policy = policy;
    this.#notes = new AvatarNotes(store);
    this.people = new People(rooms, (address, person) => this.#notes.update(address, person));
    this.downloads = new AvatarDownloads(connection, this.people, store);
  }

  openAccount(account: string) {
    this.#notes.open(account, this.people);
  }

  online() {
    this.offline();
    if (!this.#store.persists) return;
    this.#graceTimer = setTimeout(() => {
      this.#isGraceOver = true;
      this.people.notifyAll();
    }, LOGIN_GRACE);
  }

  offline() {
    clearTimeout(this.#graceTimer);
    this.#isGraceOver = false;
    this.downloads.lookups.reset();
  }

  peek({ jid, hash, occupant, signal }: AvatarPeek): Bytes | null | undefined {
    const valid = validJid(jid);
    const address = valid && this.people.addressOf(valid, occupant);
    if (!address || !this.#allows(address)) return undefined;
    const known = this.#known(address, readSha1(hash));
    if (typeof known !== 'string') return undefined;
    const bytes = known ? this.#store.memory.get(known) : null;
    if (bytes !== undefined) this.#shown(address, bytes, signal);
    return bytes;
  }

  async resolve({ jid, hash, occupant, signal }: AvatarRequest): Promise<Photo> {
    const valid = normalizeJid(jid);
    const pinned = readSha1(hash);
    if (this.#notes.restored) await this.#notes.restored;
    for (;;) {
      const address = this.people.addressOf(valid, occupant);
      if (!this.#allows(address)) throw blocked({ from: address });
      const person = this.people.get(address);
      const wanted = pinned ?? person.hash;
      const photo = await this.#obtain(address, pinned, signal);
      signal?.throwIfAborted();

      const hasHash = photo instanceof Uint8Array && sha1(photo) === (pinned ?? person.hash);
      const isCurrent =
        this.people.find(this.people.addressOf(valid, occupant)) === person &&
        (hasHash || wanted === (pinned ?? person.hash));
      if (photo === undefined || !isCurrent) continue;
      if (photo instanceof URL) {
        if (!this.#allows(address, photo.href)) throw blocked({ url: photo.href });
      } else {
        this.#shown(address, photo, signal);
      }
      return photo;
    }
  }

  watch(jid: string, changed: (replaced?: boolean) => void, occupant?: boolean): () => void {
    const valid = validJid(jid);
    if (!valid) return () => {};
    let stopAwaiting: (() => void) | undefined;
    const follow = () => {
      const hash = this.people.find(this.people.addressOf(valid, occupant))?.hash;
      stopAwaiting?.();
      stopAwaiting = hash ? this.#store.memory.watch(hash, changed) : undefined;
    };
    const stop = this.people.watch(valid, occupant, (replaced) => {
      follow();
      changed(replaced);
    });
    follow();
    return () => {
      stop();
      stopAwaiting?.();
    };
  }

  #allows(from: string, url?: string) {
    return decide(this.#policy, { from, url }) === 'allow';
  }

  /** The hash of the bytes to show, `''` for none, or a URL; undefined if it has to be asked. */
  #known(address: string, pinned: string | undefined): string | URL | undefined {
    const person = this.people.find(address);
    const hash = pinned ?? person?.hash;
    const answer = hash === '' ? undefined : person?.answers?.get(hash ?? '');
    // The true bytes may have come from someone else since.
    return answer === undefined || (hash && this.#store.memory.get(hash)) ? hash : answer;
  }

  /** Undefined if it only waited for a vCard that was already on its way. */
  async #obtain(address: string, pinned: string | undefined, signal: AbortSignal) {
    const known = this.#known(address, pinned);
    if (known === '' || known instanceof URL) return known || null;
    const { id, hash: announced } = this.people.get(address);
    // With no disk there is no pause, so the first request leaves before the other tags render.
    const store = this.#store;
    const bytes = known && (store.persists ? await store.load(known) : store.memory.get(known));
    if (bytes) return bytes;

    const person = this.people.get(address);
    if (person.id !== id || person.hash !== announced) return undefined;
    const hash = pinned ?? announced;
    if (hash && this.downloads.isAskingBlind(address)) {
      await this.downloads.fromVCard(address, undefined, signal);
      return undefined;
    }
    return hash && hash === person.pep?.hash
      ? this.downloads.fromPep(address, hash, signal)
      : this.downloads.fromVCard(address, hash, signal);
  }

  /** What has been shown is worth keeping, also if it came as short-lived inline data. */
  #shown(address: string, bytes: Bytes | null, signal: AbortSignal | undefined) {
    if (bytes) this.#store.save(this.#store.memory.put(bytes), bytes);
    const person = this.people.find(address);
    if (!person) return;
    this.#notes.save(address, person);
    if (signal) this.#recheck(address, person, signal);
  }

  #recheck(address: string, person: Person, signal: AbortSignal) {
    const isDue = this.#isGraceOver && isOverdue(person);
    const where = person.doubt ?? (isDue && (person.pep?.hash ? 'pep' : 'vcard'));
    // If it fails, the picture that shows is still the best that is known.
    if (where) this.downloads.recheck(address, where, signal).catch(() => {});
  }
}
