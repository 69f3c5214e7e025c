import type { Bytes } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { clearedError, logIfBug, optional } from '../../error.js';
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
import { cachePhoto } from './cache-photo.js';
import { AvatarDownloads, type FetchOptions } from './downloads.js';
import { type AvatarOwner, People, type Person, type StaleSource } from './people.js';
import { needsRecheck, SavedHashes } from './saved-hashes.js';

/** Hashes from disk are not rechecked this soon after sign-in, because presence confirms most. */
const SIGN_IN_GRACE_MS = 2000;
/** If a vCard has no picture, PEP gets this long to supply one before "no picture" is the answer. */
const PEP_TIMEOUT_MS = 2000;

/**
 * The states that `Avatars.resolve` goes through.
 *
 * | State    | What happens                                       | Next              |
 * | -------- | -------------------------------------------------- | ----------------- |
 * | cache    | Memory, and then the disk, is read.                | found or download |
 * | download | PEP or the vCard is asked.                         | found or outdated |
 * | found    | The photo is checked against the latest stanzas.   | done or outdated  |
 * | outdated | The hash or the person changed, so we start again. | cache or download |
 */
type LoadState = 'cache' | 'download' | 'found' | 'outdated' | 'done';

/** One attempt to load a picture, with what was true when it began. */
interface Load {
  state: LoadState;
  readonly address: string;
  readonly person: Person;
  readonly hashAtStart?: string;
  /** The hash that the caller wants, whichever the person announces. */
  readonly pinnedHash?: string;
  photo?: Photo;
}

/** Finds a person's picture, with as few requests as possible. */
export class Avatars implements SourceModule {
  readonly people: People;
  readonly downloads: AvatarDownloads;

  readonly #core: Core;
  readonly #rooms: Rooms;
  readonly #saved: SavedHashes;
  #isGraceOver = false;

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.#saved = new SavedHashes(core);
    this.people = new People(rooms, (address, person) => this.#saved.update(address, person));
    this.downloads = new AvatarDownloads(core, this.people, rooms);
    this.#saved.load(core.connection.account, this.people);
    core.lifetimes.connection.onEnd(() => (this.#isGraceOver = false));
  }

  handleStanza({ stanza, from, isLive }: Incoming) {
    const pepData = stanza.name === 'message' && optional(() => readAvatarData(stanza));
    if (!from) return;
    if (pepData && this.#mayCache(from)) this.#core.store.memory.put(pepData);
    this.people.handleStanza(stanza, from, this.#core.connection.account);
    const isResult = !isLive && attr(stanza, 'type') === 'result';
    if (isResult && this.#mayCache(from)) this.#handleIngestedResult(stanza, from);
  }

  cacheContent(stanza: Element) {
    const { store, connection } = this.#core;
    if (this.#mayCache(senderOf(stanza, connection.account))) cachePhoto(stanza, store.memory);
  }

  online() {
    const { connection, store, lifetimes } = this.#core;
    this.#saved.load(connection.account, this.people);
    this.people.notifyAll();
    if (!store.persists) return;
    after(SIGN_IN_GRACE_MS, lifetimes.connection.signal, () => {
      this.#isGraceOver = true;
      this.people.notifyAll();
    });
  }

  reset() {
    this.people.clear();
    this.#saved.load(this.#core.connection.account, this.people);
    this.people.notifyAll(true);
  }

  peek({ hash, signal, ...owner }: AvatarPeek): Bytes | null | undefined {
    const jid = validJid(owner.jid);
    const address = jid && this.people.addressOf({ ...owner, jid });
    if (!address || !this.#allows(policyJid(address, jid))) return undefined;
    const known = this.#knownPicture(address, readSha1(hash));
    if (typeof known !== 'string') return undefined;
    const bytes = known ? this.#core.store.memory.get(known) : null;
    if (bytes !== undefined) this.#handleShown(address, bytes, signal);
    return bytes;
  }

  async resolve({ hash, retry, signal, ...request }: AvatarRequest): Promise<Photo> {
    const owner = { ...request, jid: normalizeJid(request.jid) };
    const untilCleared = this.#core.lifetimes.cache.signal;
    // With no disk, nothing is awaited, so the first request leaves before the other tags render.
    if (this.#saved.isLoading)
      await this.#saved.loadFirst(this.people.addressOf(owner), this.people);
    const start = () => this.#startLoad(owner, readSha1(hash), untilCleared);
    let load = start();
    while (load.state !== 'done') {
      if (load.state === 'cache') load.state = await this.#readCache(load);
      else if (load.state === 'download')
        load.state = await this.#download(load, { signal, retry });
      else if (load.state === 'found') load.state = this.#accept(load, owner, signal);
      else load = start();
      signal?.throwIfAborted();
    }
    return load.photo!;
  }

  watch(request: AvatarOwner, changed: (replaced?: boolean) => void): () => void {
    const jid = validJid(request.jid);
    if (!jid) return () => {};
    const owner = { ...request, jid };
    let stopWatchingHash: (() => void) | undefined;
    const watchHash = () => {
      const hash = this.people.find(this.people.addressOf(owner))?.hash;
      stopWatchingHash?.();
      stopWatchingHash = hash ? this.#core.store.memory.watch(hash, changed) : undefined;
    };
    const stop = this.people.watch(owner, (replaced) => {
      watchHash();
      changed(replaced);
    });
    watchHash();
    return () => {
      stop();
      stopWatchingHash?.();
    };
  }

  /** A result that the host passes to `ingest` is trusted to answer a request of the host's. */
  #handleIngestedResult(result: Element, from: string) {
    const vCard = payload(result, 'vCard', VCARD);
    // Outside a room, a vCard from a full JID is that client's, and not the account's.
    const address = this.people.addressOf({ jid: from });
    if (vCard && isBare(address) === isBare(from))
      this.downloads.setCurrentPhoto(address, readPhoto(vCard));
    if (isBare(from)) this.people.handleMetadata(result, from);
    this.cacheContent(result);
  }

  #allows(from: string, url?: string) {
    return decide(this.#core.options.policy, { from, url }) === 'allow';
  }

  #mayCache(sender: string | undefined) {
    const from = sender && (this.#rooms.has(sender) ? sender : bare(sender));
    return decide(this.#core.options.policy, { from }) !== 'deny';
  }

  /** Returns the hash of the bytes to show, `''` for none, a URL, or undefined if that is unknown. */
  #knownPicture(address: string, pinnedHash: string | undefined): string | URL | undefined {
    const person = this.people.find(address);
    const hash = pinnedHash ?? person?.hash;
    const substitute = hash === '' ? undefined : person?.substitutes?.get(hash ?? '');
    if (substitute === undefined) return hash;
    // The right bytes may have come from someone else since the substitute did.
    return hash && this.#core.store.memory.get(hash) ? hash : substitute;
  }

  #startLoad(owner: AvatarOwner, pinnedHash: string | undefined, untilCleared: AbortSignal): Load {
    const address = this.people.addressOf(owner);
    const from = policyJid(address, owner.jid);
    if (!this.#allows(from)) throw blocked({ from });
    const person = this.people.get(address);
    if (untilCleared.aborted) throw clearedError();

    const { store } = this.#core;
    const known = this.#knownPicture(address, pinnedHash);
    const isHash = typeof known === 'string' && known !== '';
    const mayBeCached = isHash ? store.persists || store.memory.get(known) : known !== undefined;
    const state = mayBeCached ? 'cache' : 'download';
    return { state, address, person, hashAtStart: person.hash, pinnedHash };
  }

  async #readCache(load: Load): Promise<LoadState> {
    const known = this.#knownPicture(load.address, load.pinnedHash);
    if (known instanceof URL) load.photo = known;
    else load.photo = known ? await this.#core.store.load(known) : null;
    return load.photo === undefined ? 'download' : 'found';
  }

  async #download(load: Load, options: FetchOptions): Promise<LoadState> {
    const { address, person } = load;
    if (this.people.find(address) !== person || person.hash !== load.hashAtStart) return 'outdated';
    const { authors } = this.#rooms;
    const joinId = authors.joinIdOf(address);
    try {
      // An occupant who has left cannot be asked.
      load.photo = joinId === undefined ? null : await this.#fetch(load, options);
    } catch (error) {
      if (joinId === authors.joinIdOf(address)) throw error;
    }
    return load.photo === undefined ? 'outdated' : 'found';
  }

  /** Resolves to undefined if it only waited for an earlier request, whose photo may be another. */
  async #fetch({ address, person, pinnedHash, hashAtStart }: Load, options: FetchOptions) {
    const { downloads } = this;
    const hash = pinnedHash ?? hashAtStart;
    if (hash && !downloads.isFetchingWithoutHash(address)) {
      return hash === person.pep?.hash
        ? downloads.fromPep(address, hash, options)
        : downloads.fromVCard(address, hash, options);
    }
    const photo = await downloads.fromVCard(address, undefined, options);
    if (!photo && person.staleSource === 'pep') {
      await withTimeout(PEP_TIMEOUT_MS, this.#recheck(address, 'pep', options.signal!));
    }
    return hash ? undefined : photo;
  }

  #accept(load: Load, owner: AvatarOwner, signal: AbortSignal): LoadState {
    const { address, person, pinnedHash, photo } = load;
    const isSamePerson = this.people.find(this.people.addressOf(owner)) === person;
    const isCurrent =
      !!pinnedHash ||
      person.hash === load.hashAtStart ||
      (photo instanceof Uint8Array && sha1(photo) === person.hash);
    if (!isSamePerson || !isCurrent) return 'outdated';

    if (!(photo instanceof URL)) this.#handleShown(address, photo ?? null, signal);
    else if (!this.#allows(policyJid(address, owner.jid), photo.href))
      throw blocked({ url: photo.href });
    return 'done';
  }

  /** Caches a shown picture for good, even if it came with a short max-age, and rechecks it if stale. */
  #handleShown(address: string, bytes: Bytes | null, signal: AbortSignal | undefined) {
    if (bytes) this.#core.store.save(this.#core.store.memory.put(bytes), bytes);
    const person = this.people.find(address);
    if (!person) return;
    this.#saved.save(address, person);
    // Only a tag near the viewport passes a signal, and only such a tag is worth a request.
    if (!signal) return;
    if (person.staleSource) void this.#recheck(address, person.staleSource, signal);
    else if (this.#isGraceOver && needsRecheck(person)) {
      void this.#recheck(address, person.pep?.hash ? 'pep' : 'vcard', signal);
    }
  }

  /** A failure is ignored, because the picture that shows is still the best that is known. */
  #recheck(address: string, source: StaleSource, signal: AbortSignal) {
    return this.downloads.recheck(address, source, signal).catch((error: unknown) => {
      if (!signal.aborted) logIfBug(error);
    });
  }
}

/** The policy is asked about a contact's bare JID, or an occupant's full one. */
const policyJid = (address: string, jid: string) => (isBare(address) ? address : jid);
