import { bare, isBare, validJid } from '../../../protocol/core/jid.js';
import { updateElement, updatesIn } from '../../../protocol/avatar/vcard.js';
import { attr, copy, type Element } from '../../../xml/element.js';
import type { AvatarDownloads } from '../downloads.js';
import type { Connection } from '../../core/connection.js';
import { LastBroadcast } from './last-broadcast.js';
import { OwnHash } from './own-hash.js';
import { RoomPresences } from './room-presences.js';
import type { Rooms, Stay } from '../../room/rooms.js';

/** Puts the avatar's hash in the host's presence, and repeats that presence when the hash changes. */
export class Announcer {
  readonly hash: OwnHash;

  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #broadcast: LastBroadcast;
  readonly #toRooms: RoomPresences;

  constructor(connection: Connection, rooms: Rooms, downloads: AvatarDownloads) {
    this.#connection = connection;
    this.#rooms = rooms;
    this.hash = new OwnHash(connection, downloads, () => this.#update());
    this.#broadcast = new LastBroadcast(connection, () => this.hash.value);
    this.#toRooms = new RoomPresences(connection, rooms, () => this.hash.value);
  }

  /** `resumed` is undefined where the adapter cannot tell. */
  online(resumed: boolean | undefined) {
    if (resumed === false) this.#broadcast.forget();
    if (resumed) this.#broadcast.setInDoubt(false);
    this.hash.online(resumed);
  }

  offline() {
    this.#broadcast.setInDoubt(true);
    this.hash.offline();
  }

  /** Gives available presence exactly one update child. */
  decorate(outgoing: Element): Element {
    let presence = outgoing;
    if (!attr(outgoing, 'type')) {
      this.hash.hearHost(outgoing);
      presence = copy(outgoing, updatesIn(outgoing));
      presence.append(updateElement(this.hash.value));
    }
    this.#record(presence, { wasUnseen: false });
    return presence;
  }

  sentEarlier(presence: Element) {
    this.#record(presence, { wasUnseen: true });
    this.#update();
  }

  /** Takes any stanza from the user's own account, for what it says of their picture. */
  hear(stanza: Element, from: string) {
    const { jid, account } = this.#connection;
    if (bare(from) !== account) return;
    if (stanza.name === 'message' && isBare(from)) this.hash.hearAccount(stanza);
    if (stanza.name !== 'presence' || !jid || from === jid || isBare(from)) return;
    // It only reaches a session that has sent presence of its own, so this one was resumed.
    if (!attr(stanza, 'type')) this.#broadcast.setInDoubt(false);
    this.hash.hearResource(stanza, from);
  }

  hearEcho(presence: Element) {
    // Whoever changed the broadcast unseen may have told the rooms too.
    if (this.#broadcast.hearEcho(presence)) this.#toRooms.forget();
  }

  /** A room has just said that the user is in it. */
  hearStay(stay: Stay) {
    this.#toRooms.updateConfirmed(stay);
  }

  #record(presence: Element, options: { wasUnseen: boolean }) {
    const to = validJid(attr(presence, 'to'));
    if (to && this.#rooms.stayIn(to)) this.#toRooms.record(presence, to, options);
    else this.#broadcast.record(presence, options);
  }

  #update() {
    this.#broadcast.update();
    this.#toRooms.update();
  }
}
