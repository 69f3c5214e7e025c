import type { Bytes } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { clearedError, optional } from '../../error.js';
import { readAvatarData } from '../../protocol/avatar/pep.js';
import { type Photo, readPhoto } from '../../protocol/avatar/vcard.js';
import { bare, isBare, normalizeJid, validJid } from '../../protocol/core/jid.js';
import { VCARD } from '../../protocol/core/namespaces.js';
import { senderOf } from '../../protocol/core/stanza.js';
import { after, withTimeout } from '../../utils/async.js';
import { attr, type Element, payload } from '../../xml/element.js';
import type { AvatarPeek, AvatarRequest } from '../core/data-source.js';
import type { Core, Incoming, SourceModule } from '../core/module.js';
import { blocked, decide } from '../core/policy.js';
import type { Rooms } from '../room/rooms.js';
import { AvatarDownloads } from './downloads.js';
import { keepPhoto } from './keep-photo.js';
import { AvatarNotes, isOverdue } from './notes.js';
import { People, type Person, type Whom } from './people.js';

/** Presence confirms most stored pictures just after login, which spares asking for them. */
const LOGIN_GRACE = 2000;
/** How long the answer "no picture" waits for PEP to say otherwise. */
const PEP_PATIENCE = 2000;

/** Answers the question "what is this person's picture?" at the least cost. */
export class Avatars implements SourceModule {
  readonly people: People;
  readonly downloads: AvatarDownloads;

  readonly #core: Core;
  readonly #rooms: Rooms;
  readonly #notes: AvatarNotes;
  #isGraceOver = false;

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.#notes = new AvatarNotes(core);
    this.people = new People(rooms, (address, person) => this.#notes.update(address, person));
    this.downloads = new AvatarDownloads(core, this.people, rooms);
    this.#notes.open(core.connection.account, this.people);
    core.lifetimes.connection.onEnd(() => (this.#isGraceOver = false));
  }

  handleStanza({ stanza, from, isLive }: Incoming) {
    const pepData = stanza.name === 'message' && optional(() => readAvatarData(stanza));
    if (!from) return;
    if (pepData && this.#mayKeep(from)) this.#core.store.memory.put(pepData);
    this.people.hear(stanza, from, this.#core.connection.account);
    const isResult = !isLive && attr(stanza, 'type') === 'result';
    if (isResult && this.#mayKeep(from)) this.#takeResult(stanza, from);
  }

  cacheContent(stanza: Element) {
    const { store, connection } = this.#core;
    if (this.#mayKeep(senderOf(stanza, connection.account))) keepPhoto(stanza, store.memory);
  }

  online() {
    const { connection, store, lifetimes } = this.#core;
    this.#notes.open(connection.account, this.people);
    this.people.notifyAll();
    if (!store.persists) return;
    after(LOGIN_GRACE, lifetimes.connection.signal, () => {
      this.#isGraceOver = true;
      this.people.notifyAll();
    });
  }

  reset() {
    this.people.clear();
    this.#notes.open(this.#core.connection.account, this.people);
    this.people.notifyAll(true);
  }

  peek({ hash, signal, ...whom }: AvatarPeek): Bytes | null | undefined {
    const jid = validJid(whom.jid);
    const address = jid && this.people.addressOf({ ...whom, jid });
    if (!address || !this.#allows(isBare(address) ? address : jid)) return undefined;
    const known = this.#known(address, readSha1(hash));
    if (typeof known !== 'string') return undefined;
    const bytes = known ? this.#core.store.memory.get(known) : null;
    if (bytes !== undefined) this.#shown(address, bytes, signal);
    return bytes;
  }

  async resolve({ hash, signal, ...request }: AvatarRequest): Promise<Photo> {
    const whom = { ...request, jid: normalizeJid(request.jid) };
    const pinned = readSha1(hash);
    const untilCleared = this.#core.lifetimes.cache.signal;
    if (this.#notes.restored) await this.#notes.restored;
    for (;;) {
      const address = this.people.addressOf(whom);
      const from = isBare(address) ? address : whom.jid;
      if (!this.#allows(from)) throw blocked({ from });
      const person = this.people.get(address);
      const wanted = pinned ?? person.hash;
      if (untilCleared.aborted) throw clearedError();
      const photo = await this.#obtain(address, pinned, signal);
      signal?.throwIfAborted();

      const hasHash = photo instanceof Uint8Array && sha1(photo) === (pinned ?? person.hash);
      const isCurrent =
        this.people.find(this.people.addressOf(whom)) === person &&
        (hasHash || wanted === (pinned ?? person.hash));
      if (photo === undefined || !isCurrent) continue;
      if (photo instanceof URL) {
        if (!this.#allows(from, photo.href)) throw blocked({ url: photo.href });
      } else {
        this.#shown(address, photo, signal);
      }
      return photo;
    }
  }

  watch(request: Whom, changed: (replaced?: boolean) => void): () => void {
    const jid = validJid(request.jid);
    if (!jid) return () => {};
    const whom = { ...request, jid };
    let stopAwaiting: (() => void) | undefined;
    const follow = () => {
      const hash = this.people.find(this.people.addressOf(whom))?.hash;
      stopAwaiting?.();
      stopAwaiting = hash ? this.#core.store.memory.watch(hash, changed) : undefined;
    };
    const stop = this.people.watch(whom, (replaced) => {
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
    const address = this.people.addressOf({ jid: from });
    if (vCard && isBare(address) === isBare(from)) this.downloads.learn(address, readPhoto(vCard));
    if (isBare(from)) this.people.hearMetadata(result, from);
    this.cacheContent(result);
  }

  #allows(from: string, url?: string) {
    return decide(this.#core.options.policy, { from, url }) === 'allow';
  }

  #mayKeep(sender: string | undefined) {
    const from = sender && (this.#rooms.has(sender) ? sender : bare(sender));
    return decide(this.#core.options.policy, { from }) !== 'deny';
  }

  /** The hash of the bytes to show, `''` for none, or a URL; undefined if it has to be asked. */
  #known(address: string, pinned: string | undefined): string | URL | undefined {
    const person = this.people.find(address);
    const hash = pinned ?? person?.hash;
    const answer = hash === '' ? undefined : person?.answers?.get(hash ?? '');
    // The true bytes may have come from someone else since.
    return answer === undefined || (hash && this.#core.store.memory.get(hash)) ? hash : answer;
  }

  /** Undefined if things have changed meanwhile, so that it must be asked again. */
  async #obtain(address: string, pinned: string | undefined, signal: AbortSignal) {
    const known = this.#known(address, pinned);
    if (known === '' || known instanceof URL) return known || null;
    const person = this.people.get(address);
    const announced = person.hash;
    // With no disk there is no pause, so the first request leaves before the other tags render.
    const { store } = this.#core;
    const bytes = known && (store.persists ? await store.load(known) : store.memory.get(known));
    if (bytes) return bytes;

    if (this.people.find(address) !== person || person.hash !== announced) return undefined;
    const { authors } = this.#rooms;
    const visit = authors.visitOf(address);
    if (visit === undefined) return null;
    return this.#download(address, person, pinned ?? announced, signal).catch((error: unknown) => {
      if (visit === authors.visitOf(address)) throw error;
      return undefined;
    });
  }

  async #download(address: string, person: Person, hash: string | undefined, signal: AbortSignal) {
    const { downloads } = this;
    if (hash && !downloads.isAskingBlind(address)) {
      return hash === person.pep?.hash
        ? downloads.fromPep(address, hash, signal)
        : downloads.fromVCard(address, hash, signal);
    }
    const photo = await downloads.fromVCard(address, undefined, signal);
    if (!photo && person.doubt === 'pep') {
      await withTimeout(PEP_PATIENCE, downloads.recheck(address, 'pep', signal)).catch(() => {});
    }
    return hash ? undefined : photo;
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
