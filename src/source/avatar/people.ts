import { Lru } from '../../cache/lru.js';
import { type Metadata, readMetadata } from '../../protocol/avatar/pep.js';
import { MAX_FORMATS, readUpdate } from '../../protocol/avatar/vcard.js';
import { readInfo } from '../../protocol/core/disco.js';
import { bare, isBare } from '../../protocol/core/jid.js';
import { DELAY } from '../../protocol/core/namespaces.js';
import { hasStatus, Status } from '../../protocol/room/muc.js';
import { combineUndos, type Undo, Watchers } from '../../utils/watchers.js';
import { attr, child, type Element } from '../../xml/element.js';
import type { AvatarRequest } from '../core/data-source.js';
import type { Rooms } from '../room/rooms.js';

/** Where to ask whether a hash is still current. A room is asked for its disco#info. */
export type StaleSource = 'vcard' | 'pep' | 'room';

/**
 * What is known of the picture of a contact, a room or an occupant.
 *
 * | State     | Meaning                                       | Set by                       |
 * | --------- | --------------------------------------------- | ---------------------------- |
 * | unknown   | Nothing says which picture they have.         | `get`, `#handleOccupantJoin` |
 * | restored  | The hash is from disk, and may be days old.   | `restore`                    |
 * | confirmed | A stanza has said which picture they have.    | `confirm`                    |
 *
 * In any state, `invalidate` sets `staleSource`. The picture still shows while that is checked.
 */
export interface Person {
  state: 'unknown' | 'restored' | 'confirmed';
  /** `''` means no picture. It is undefined if unknown, or if the picture has only a URL. */
  hash?: string;
  confirmedAt: number;
  staleSource?: StaleSource;
  /** Set if `hash` came from PEP. */
  pep?: Metadata;
  /** The hash in their last presence, which may differ from `hash`. */
  presenceHash?: string;
  /** A room may give a hash for each format of the same picture. */
  formats?: string[];
  /** For each requested hash that did not come, what came instead: another hash, `''` or a URL. */
  substitutes?: Map<string, string | URL>;
  /** For an occupant, the join during which their last stanza came. */
  joinId?: number;
}

/** Whose avatar a tag shows. The JID is normalised. */
export type AvatarOwner = Pick<AvatarRequest, 'jid' | 'occupant' | 'author'>;

const MAX_PEOPLE = 50_000;

/** Records who has which picture. An address is a bare JID, or a person in a room. */
export class People {
  readonly #people = new Lru<Person>(MAX_PEOPLE);
  readonly #rooms: Rooms;
  /** Keyed by address and by JID, so that a presence wakes only its own occupant's tags. */
  readonly #watchers = new Watchers();
  /** Keyed by bare JID, for news of a whole room. */
  readonly #groupWatchers = new Watchers<[replaced: boolean]>();
  readonly #onConfirm: (address: string, person: Person) => void;

  constructor(rooms: Rooms, onConfirm: (address: string, person: Person) => void) {
    this.#rooms = rooms;
    this.#onConfirm = onConfirm;
    // Until a room is known, its occupants' tags show the picture of its bare JID.
    rooms.discoveries.add('', (room) => this.#groupWatchers.notify(room, false));
  }

  addressOf({ jid, occupant, author }: AvatarOwner): string {
    const isOccupant = !isBare(jid) && (occupant || author || this.#rooms.has(jid));
    return isOccupant ? this.#rooms.authors.personAt(jid, author) : bare(jid);
  }

  find(address: string): Person | undefined {
    return this.#people.get(address);
  }

  get(address: string): Person {
    return this.find(address) ?? this.#people.set(address, { state: 'unknown', confirmedAt: 0 });
  }

  /** `replaced` is true if the owner is now another person, whose tag must drop the old picture. */
  watch(owner: AvatarOwner, changed: (replaced: boolean) => void): Undo {
    let address = this.addressOf(owner);
    const watchAddress = () => this.#watchers.add(address, () => check(true));
    let unwatchAddress = watchAddress();
    const check = (hasNews: boolean, replaced = false) => {
      const last = address;
      address = this.addressOf(owner);
      if (address === last) return void (hasNews && changed(replaced));
      unwatchAddress();
      unwatchAddress = watchAddress();
      changed(true);
    };
    return combineUndos([
      () => unwatchAddress(),
      this.#watchers.add(owner.jid, () => check(false)),
      this.#groupWatchers.add(bare(owner.jid), (replaced) => check(true, replaced)),
    ]);
  }

  /** Given an occupant's JID, it tells the watchers that the nick may have changed hands. */
  notify(address: string) {
    this.#watchers.notify(address);
  }

  notifyAll(replaced = false) {
    this.#groupWatchers.notifyAll(replaced);
  }

  /** Records a person's current picture, as a stanza has given it. */
  confirm(address: string, hash: string | undefined, pep?: Metadata) {
    const person = this.get(address);
    // PEP may have a picture that the vCard lacked, so its hash is worth a new request.
    const canRetry = pep && !person.pep && person.substitutes?.delete(pep.hash);
    // A picture with no hash has a URL, which may have changed.
    const hasChanged = person.hash !== hash || hash === undefined || canRetry;
    person.state = 'confirmed';
    Object.assign(person, { hash, pep, staleSource: undefined, confirmedAt: Date.now() });
    this.#onConfirm(address, person);
    if (hasChanged) this.notify(address);
  }

  /** Records a hash that was read from disk. */
  restore(address: string, hash: string, isFromPep: boolean, confirmedAt: number) {
    const person = this.get(address);
    person.state = 'restored';
    Object.assign(person, { hash, pep: isFromPep ? { hash } : undefined, confirmedAt });
    this.notify(address);
  }

  /** Marks a picture as possibly out of date, so that a tag that shows it has it checked. */
  invalidate(address: string, source: StaleSource) {
    this.get(address).staleSource = source;
    this.notify(address);
  }

  handleStanza(stanza: Element, from: string, account: string | undefined) {
    const address = this.addressOf({ jid: from });
    if (stanza.name === 'presence') this.#handlePresence(stanza, address, account);
    if (!isBare(address)) this.#handleOccupantJoin(from, address);
    if (stanza.name === 'presence' || !isBare(from)) return;
    if (hasStatus(stanza, Status.changed)) this.invalidate(from, 'room');
    if (stanza.name === 'message') this.handleMetadata(stanza, from);
    else if (attr(stanza, 'type') === 'result') this.handleRoomInfo(stanza, from);
  }

  handleMetadata(stanza: Element, address: string) {
    const metadata = readMetadata(stanza);
    if (!metadata) return;
    const { retracted, ...pep } = metadata;
    const current = this.find(address)?.pep?.item;
    const isOfOldItem = current && retracted?.includes(current) === false;
    if (!isOfOldItem) this.confirm(address, pep.hash, pep);
  }

  /** Returns whether the result said which picture the room has. */
  handleRoomInfo(result: Element, room: string): boolean {
    const formats = readInfo(result)?.avatars?.slice(0, MAX_FORMATS);
    if (!formats) return false;
    this.get(room).formats = formats;
    this.confirm(room, formats[0] ?? '');
    return true;
  }

  clear() {
    this.#people.clear();
  }

  /**
   * Presence and PEP can disagree, because clients repeat an old hash in every presence. The first
   * row that fits applies.
   *
   * | Presence has       | Result                                                                  |
   * | ------------------ | ----------------------------------------------------------------------- |
   * | the known hash     | Confirm it.                                                             |
   * | the same as before | Ignore it, but check the vCard if it is a hash and PEP has no picture.  |
   * | a new hash         | Confirm it, unless it is delayed and PEP has just given a picture.      |
   * | no picture         | Confirm that, unless the picture is from PEP or is the user's own.      |
   */
  #handlePresence(presence: Element, address: string, account: string | undefined) {
    const announced = attr(presence, 'type') ? undefined : readUpdate(presence);
    if (announced === undefined) return;

    const person = this.get(address);
    const { presenceHash: previous, pep, hash, state } = person;
    person.presenceHash = announced;
    if (announced === hash) {
      this.confirm(address, hash, pep);
    } else if (announced === previous) {
      if (announced && pep?.hash === '') this.invalidate(address, 'vcard');
    } else if (announced) {
      const isOlderThanPep = pep?.hash && state !== 'restored' && child(presence, 'delay', DELAY);
      if (!isOlderThanPep) this.confirm(address, announced);
    } else if (pep?.hash) {
      // PEP may only mirror the vCard, and servers send no event when a vCard loses its picture.
      if (previous === hash) this.invalidate(address, 'vcard');
      else if (state === 'restored') this.invalidate(address, 'pep');
    } else if (address === account && hash) {
      // Another device of the user's may just not know of the picture.
      this.invalidate(address, 'vcard');
    } else {
      this.confirm(address, '');
    }
  }

  /** Does nothing unless the occupant has joined or left since their last stanza. */
  #handleOccupantJoin(jid: string, address: string) {
    const person = this.get(address);
    const joinId = this.#rooms.authors.joinIdOf(address);
    if (joinId !== undefined && joinId === person.joinId) return;
    person.joinId = joinId;
    // A room gives the same error for an absent occupant as for a missing vCard, so we ask again.
    if (person.hash === '' && person.presenceHash !== '') {
      person.state = 'unknown';
      person.hash = undefined;
    }
    this.notify(jid);
    this.notify(address);
  }
}
