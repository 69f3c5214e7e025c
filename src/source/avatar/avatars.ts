import type { Bytes } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { forgotten, optional } from '../../error.js';
import { readAvatarData } from '../../protocol/avatar/pep.js';
import { type Photo, readPhoto } from '../../protocol/avatar/vcard.js';
import { isBare, normalizeJid, validJid } from '../../protocol/core/jid.js';
import { VCARD } from '../../protocol/core/namespaces.js';
import { attr, type Element, payload } from '../../xml/element.js';
import type { AvatarPeek, AvatarRequest } from '../core/data-source.js';
import type { Core, Heard, Part } from '../core/part.js';
import { blocked, decide } from '../core/policy.js';
import type { Rooms } from '../room/rooms.js';
import { AvatarDownloads } from './downloads.js';
import { keepPhoto } from './keep-photo.js';
import { AvatarNotes, isOverdue } from './notes.js';
import { People, type Person } from './people.js';

/** Presence confirms most stored pictures just after login, which spares asking for them. */
const LOGIN_GRACE = 2000;

/** Answers the question "what is this person's picture?" at the least cost. */
export class Avatars implements Part {
  readonly people: People;
  readonly downloads: AvatarDownloads;

  readonly #core: Core;
  readonly #notes: AvatarNotes;
  #isGraceOver = false;

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#notes = new AvatarNotes(core);
    this.people = new People(rooms, (address, person) => this.#notes.update(address, person));
    this.downloads = new AvatarDownloads(core, this.people);
    this.#notes.open(core.connection.account, this.people);
    core.lifetimes.connection.onEnd(() => (this.#isGraceOver = false));
  }

  hear({ stanza, from, isLive }: Heard) {
    const pepData = stanza.name === 'message' && optional(() => readAvatarData(stanza));
    if (pepData) this.#core.store.memory.put(pepData);
    if (!from) return;
    this.people.hear(stanza, from, this.#core.connection.account);
    if (!isLive && attr(stanza, 'type') === 'result') this.#takeResult(stanza, from);
  }

  keep(stanza: Element) {
    keepPhoto(stanza, this.#core.store.memory);
  }

  online() {
    const { connection, store, lifetimes } = this.#core;
    this.#notes.open(connection.account, this.people);
    this.people.notifyAll();
    if (!store.persists) return;
    lifetimes.connection.after(LOGIN_GRACE, () => {
      this.#isGraceOver = true;
      this.people.notifyAll();
    });
  }

  forget() {
    this.people.clear();
    this.#notes.open(this.#core.connection.account, this.people);
    this.people.notifyAll(true);
  }

  peek({ jid, hash, occupant, signal }: AvatarPeek): Bytes | null | undefined {
    const valid = validJid(jid);
    const address = valid && this.people.addressOf(valid, occupant);
    if (!address || !this.#allows(address)) return undefined;
    const known = this.#known(address, readSha1(hash));
    if (typeof known !== 'string') return undefined;
    const bytes = known ? this.#core.store.memory.get(known) : null;
    if (bytes !== undefined) this.#shown(address, bytes, signal);
    return bytes;
  }

  async resolve({ jid, hash, occupant, signal }: AvatarRequest): Promise<Photo> {
    const valid = normalizeJid(jid);
    const pinned = readSha1(hash);
    const obtain = this.#core.lifetimes.memory.guard((address: string) =>
      this.#obtain(address, pinned, signal),
    );
    if (this.#notes.restored) await this.#notes.restored;
    for (;;) {
      const address = this.people.addressOf(valid, occupant);
      if (!this.#allows(address)) throw blocked({ from: address });
      const person = this.people.get(address);
      const wanted = pinned ?? person.hash;
      const photo = await (obtain(address) ?? Promise.reject(forgotten()));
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
      stopAwaiting = hash ? this.#core.store.memory.watch(hash, changed) : undefined;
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

  /** Takes the host's word that a result is one that it asked for. */
  #takeResult(result: Element, from: string) {
    const vCard = payload(result, 'vCard', VCARD);
    // A full JID that is no occupant's answers for its client, not for its account.
    if (vCard && this.people.addressOf(from) === from) this.downloads.learn(from, readPhoto(vCard));
    if (isBare(from)) this.people.hearMetadata(result, from);
    this.keep(result);
  }

  #allows(from: string, url?: string) {
    return decide(this.#core.options.policy, { from, url }) === 'allow';
  }

  /** The hash of the bytes to show, `''` for none, or a URL; undefined if it has to be asked. */
  #known(address: string, pinned: string | undefined): string | URL | undefined {
    const person = this.people.find(address);
    const hash = pinned ?? person?.hash;
    const answer = hash === '' ? undefined : person?.answers?.get(hash ?? '');
    // The true bytes may have come from someone else since.
    return answer === undefined || (hash && this.#core.store.memory.get(hash)) ? hash : answer;
  }

  /** Undefined if it only waited for a vCard that was already on its way. */
  async #obtain(address: string, pinned: string | undefined, signal: AbortSignal) {
    const known = this.#known(address, pinned);
    if (known === '' || known instanceof URL) return known || null;
    const { id, hash: announced } = this.people.get(address);
    // With no disk there is no pause, so the first request leaves before the other tags render.
    const { store } = this.#core;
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
    if (bytes) this.#core.store.save(this.#core.store.memory.put(bytes), bytes);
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
