import { Lru } from '../../cache/lru.js';
import { type Metadata, readMetadata } from '../../protocol/avatar/pep.js';
import { MAX_FORMATS, readUpdate } from '../../protocol/avatar/vcard.js';
import { readInfo } from '../../protocol/core/disco.js';
import { bare, isBare } from '../../protocol/core/jid.js';
import { DELAY } from '../../protocol/core/namespaces.js';
import { hasStatus, Status } from '../../protocol/room/muc.js';
import { Watchers } from '../../utils/watchers.js';
import { attr, child, type Element } from '../../xml/element.js';
import type { AvatarRequest } from '../core/data-source.js';
import type { Rooms } from '../room/rooms.js';

/** What is known of the picture of a contact, a room or an occupant. */
export interface Person {
  /** The current picture: `''` for none, undefined where nothing is known. */
  hash?: string;
  /** A room may name the same picture in several formats. */
  formats?: string[];
  /** Set while the latest word is PEP's. */
  pep?: Metadata;
  /** The value in their last presence. */
  announced?: string;
  /** What came in place of a hash that was asked for: another hash, `''` or a URL. */
  answers?: Map<string, string | URL>;
  /** Where to check `hash`, if it may be out of date. */
  doubt?: 'vcard' | 'pep' | 'room';
  /** When `hash` was last confirmed. */
  checked: number;
  /** Nothing has been heard of them since they were read from disk. */
  isRestored?: boolean;
  /** The visit to a room on which an occupant was last heard. */
  visit?: number;
}

/** Whom a tag means. The JID is normalised. */
export type Whom = Pick<AvatarRequest, 'jid' | 'occupant' | 'author'>;

const MAX_PEOPLE = 50_000;

/** Who has which picture, as stanzas tell it. An address is a bare JID, or a person in a room. */
export class People {
  readonly #people = new Lru<Person>(MAX_PEOPLE);
  readonly #rooms: Rooms;
  /** By bare JID. With no address, the news is for everyone under it. */
  readonly #watchers = new Watchers<[address: string | undefined, replaced: boolean]>();
  readonly #confirmed: (address: string, person: Person) => void;

  constructor(rooms: Rooms, confirmed: (address: string, person: Person) => void) {
    this.#rooms = rooms;
    this.#confirmed = confirmed;
    // Until now, its occupants' JIDs stood for the room.
    rooms.found.add('', (room) => this.#watchers.notify(room, undefined, false));
  }

  addressOf({ jid, occupant, author }: Whom): string {
    const isOccupant = !isBare(jid) && (occupant || author || this.#rooms.has(jid));
    return isOccupant ? this.#rooms.authors.behind(jid, author) : bare(jid);
  }

  find(address: string): Person | undefined {
    return this.#people.get(address);
  }

  get(address: string): Person {
    return this.find(address) ?? this.#people.set(address, { checked: 0 });
  }

  watch(whom: Whom, changed: (replaced: boolean) => void) {
    let address = this.addressOf(whom);
    return this.#watchers.add(bare(whom.jid), (about, replaced) => {
      if (about && about !== address && about !== whom.jid) return;
      const last = address;
      address = this.addressOf(whom);
      if (address !== last) changed(true);
      else if (!about || about === address) changed(replaced);
    });
  }

  /** An occupant's JID stands for the news that the nick may have changed hands. */
  notify(address: string) {
    this.#watchers.notify(bare(address), address, false);
  }

  notifyAll(replaced = false) {
    this.#watchers.notifyAll(undefined, replaced);
  }

  /** Records a person's current picture. */
  set(address: string, hash: string | undefined, pep?: Metadata) {
    const person = this.get(address);
    // PEP may have a picture that the vCard lacked.
    const isWorthAsking = pep && !person.pep && person.answers?.delete(pep.hash);
    // Without a hash, the news is in `answers`.
    const isNews = person.hash !== hash || hash === undefined || isWorthAsking;
    Object.assign(person, { hash, pep, doubt: undefined, isRestored: false, checked: Date.now() });
    this.#confirmed(address, person);
    if (isNews) this.notify(address);
  }

  doubt(address: string, doubt: Person['doubt']) {
    this.get(address).doubt = doubt;
    this.notify(address);
  }

  hear(stanza: Element, from: string, account: string | undefined) {
    const address = this.addressOf({ jid: from });
    if (stanza.name === 'presence') this.#hearPresence(stanza, address, account);
    if (!isBare(address)) this.#hearOccupant(from, address);
    if (stanza.name === 'presence' || !isBare(from)) return;
    if (hasStatus(stanza, Status.changed)) this.doubt(from, 'room');
    if (stanza.name === 'message') this.hearMetadata(stanza, from);
    else if (attr(stanza, 'type') === 'result') this.hearRoomInfo(stanza, from);
  }

  hearMetadata(stanza: Element, address: string) {
    const metadata = readMetadata(stanza);
    if (!metadata) return;
    const { retracted, ...pep } = metadata;
    const current = this.find(address)?.pep?.item;
    const isOfOldItem = current && retracted?.includes(current) === false;
    if (!isOfOldItem) this.set(address, pep.hash, pep);
  }

  /** Whether the result said which picture the room has. */
  hearRoomInfo(result: Element, room: string): boolean {
    const formats = readInfo(result)?.avatars?.slice(0, MAX_FORMATS);
    if (!formats) return false;
    this.get(room).formats = formats;
    this.set(room, formats[0] ?? '');
    return true;
  }

  clear() {
    this.#people.clear();
  }

  #hearPresence(presence: Element, address: string, account: string | undefined) {
    if (attr(presence, 'type')) return;
    const photo = readUpdate(presence);
    if (photo === undefined) return;

    const person = this.get(address);
    const { announced, pep, hash, isRestored } = person;
    person.announced = photo;
    if (photo === hash) return this.set(address, hash, pep);
    // Clients repeat their hash in every presence, long after PEP or the vCard has moved on.
    if (photo === announced) {
      if (photo && pep?.hash === '') this.doubt(address, 'vcard');
    } else if (photo) {
      const isOlderThanPep = pep?.hash && !isRestored && child(presence, 'delay', DELAY);
      if (!isOlderThanPep) this.set(address, photo);
    } else if (pep?.hash) {
      // PEP wins, unless it only mirrored a vCard: servers send no event when that loses its picture.
      if (announced === hash) this.doubt(address, 'vcard');
      else if (isRestored) this.doubt(address, 'pep');
    } else if (address === account && hash) {
      // Another device of the user's may just not know of the picture.
      this.doubt(address, 'vcard');
    } else {
      this.set(address, '');
    }
  }

  #hearOccupant(jid: string, address: string) {
    const [person, visit] = [this.get(address), this.#rooms.authors.visitOf(address)];
    if (visit !== undefined && visit === person.visit) return;
    person.visit = visit;
    // A room says the same of someone who is not there as of someone who has no vCard.
    if (person.hash === '' && person.announced !== '') person.hash = undefined;
    this.notify(jid);
    // Someone who is back can be asked again.
    this.notify(address);
  }
}
