import { Lru } from '../../cache/lru.js';
import { Watchers } from '../../cache/watchers.js';
import { type Metadata, readMetadata } from '../../protocol/avatar/pep.js';
import { readUpdate } from '../../protocol/avatar/vcard.js';
import { readInfo } from '../../protocol/core/disco.js';
import { bare, isBare } from '../../protocol/core/jid.js';
import { DELAY } from '../../protocol/core/namespaces.js';
import { hasStatus, Status } from '../../protocol/room/muc.js';
import { attr, child, type Element } from '../../xml/element.js';
import type { Rooms } from '../room/rooms.js';

/** What is known of the picture of a contact, a room or an occupant. */
export interface Person {
  /** Tells apart those who have held one address. */
  readonly id: number;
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
  /** The occupant, as `Rooms` identifies them, whose presence this was learned from. */
  occupant?: string;
}

const MAX_PEOPLE = 50_000;

/** Who has which picture, as stanzas tell it. An address is a bare JID or an occupant's JID. */
export class People {
  readonly #people = new Lru<Person>(MAX_PEOPLE);
  readonly #rooms: Rooms;
  /** By bare JID. With no address, the news is for everyone under it. */
  readonly #watchers = new Watchers<[address: string | undefined, replaced: boolean]>();
  readonly #confirmed: (address: string, person: Person) => void;
  #nextId = 0;

  constructor(rooms: Rooms, confirmed: (address: string, person: Person) => void) {
    this.#rooms = rooms;
    this.#confirmed = confirmed;
    // Until now, its occupants' JIDs stood for the room.
    rooms.found.add('', (room) => this.#watchers.notify(room, undefined, true));
    rooms.departures.add('', (address, newAddress) => this.#leave(address, newAddress));
  }

  addressOf(jid: string, isOccupant = false): string {
    return isOccupant || this.#rooms.has(jid) ? jid : bare(jid);
  }

  find(address: string): Person | undefined {
    return this.#people.get(address);
  }

  get(address: string): Person {
    return this.find(address) ?? this.#replace(address);
  }

  watch(jid: string, isOccupant: boolean | undefined, changed: (replaced: boolean) => void) {
    return this.#watchers.add(bare(jid), (address, replaced) => {
      if (!address || address === this.addressOf(jid, isOccupant)) changed(replaced);
    });
  }

  notify(address: string, replaced = false) {
    this.#watchers.notify(bare(address), address, replaced);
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

  hear(stanza: Element, from: string, account: string | undefined) {
    if (stanza.name === 'presence')
      return this.#hearPresence(stanza, this.addressOf(from), account);
    if (!isBare(from)) return;
    if (hasStatus(stanza, Status.changed)) this.#doubt(from, 'room');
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
    const formats = readInfo(result)?.avatars?.slice(0, 8);
    if (!formats) return false;
    this.get(room).formats = formats;
    this.set(room, formats[0] ?? '');
    return true;
  }

  clear() {
    this.#people.clear();
  }

  #replace(address: string, known?: Partial<Person>): Person {
    return this.#people.set(address, { checked: 0, ...known, id: this.#nextId++ });
  }

  #doubt(address: string, doubt: Person['doubt']) {
    this.get(address).doubt = doubt;
    this.notify(address);
  }

  #hearPresence(presence: Element, address: string, account: string | undefined) {
    if (attr(presence, 'type')) return;
    const photo = readUpdate(presence);
    const occupant = isBare(address) ? undefined : this.#rooms.identify(address);
    if (occupant && this.find(address)?.occupant !== occupant) {
      // Nicks are reused, so nothing carries over to a newcomer.
      this.#replace(address, { hash: photo, announced: photo, occupant });
      return this.notify(address, true);
    }
    if (photo === undefined) return;

    const person = this.get(address);
    const { announced, pep, hash, isRestored } = person;
    person.announced = photo;
    if (photo === hash) return this.set(address, hash, pep);
    // Clients repeat their hash in every presence, long after PEP or the vCard has moved on.
    if (photo === announced) {
      if (photo && pep?.hash === '') this.#doubt(address, 'vcard');
    } else if (photo) {
      const isOlderThanPep = pep?.hash && !isRestored && child(presence, 'delay', DELAY);
      if (!isOlderThanPep) this.set(address, photo);
    } else if (pep?.hash) {
      // PEP wins, unless it only mirrored a vCard: servers send no event when that loses its picture.
      if (announced === hash) this.#doubt(address, 'vcard');
      else if (isRestored) this.#doubt(address, 'pep');
    } else if (address === account && hash) {
      // Another device of the user's may just not know of the picture.
      this.#doubt(address, 'vcard');
    } else {
      this.set(address, '');
    }
  }

  #leave(address: string, newAddress: string | undefined) {
    const person = this.find(address);
    this.#replace(address, { hash: '' });
    this.notify(address, true);
    if (!newAddress) return;
    this.#replace(newAddress, person);
    this.notify(newAddress, true);
  }
}
