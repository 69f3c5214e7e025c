import { isBare } from '../../../protocol/core/jid.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Core } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import type { Rooms } from '../../room/rooms.js';
import type { JoinedRoom } from '../../room/joined-rooms.js';
import { logIfBug } from '../log-if-bug.js';
import { SentPresence } from './sent-presence.js';

/** Tracks and repeats the host's last presence to each room that the user is in. */
export class RoomPresences {
  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #hash: () => string | undefined;
  #sent = new WeakMap<JoinedRoom, SentPresence>();

  constructor({ connection }: Core, rooms: Rooms, hash: () => string | undefined) {
    this.#connection = connection;
    this.#rooms = rooms;
    this.#hash = hash;
    rooms.confirmations.add('', (room) => this.#repeatToConfirmed(room));
  }

  record(presence: Element, to: string, { isPast }: { isPast: boolean }) {
    const room = this.#rooms.joined.get(to);
    if (!room || isBare(to) || attr(presence, 'type')) return;
    const sent = new SentPresence(presence);
    if (isPast) sent.assumeHash(this.#hash());
    this.#sent.set(room, sent);
  }

  /** ejabberd takes any presence for a join, so each room must first say that the user is in it. */
  repeatIfOutdated() {
    for (const room of this.#rooms.joined.all.filter((room) => this.#isOutdated(room))) {
      this.#rooms
        .confirm(room)
        .then((isInside) => isInside && this.#repeatToConfirmed(room))
        .catch(logIfBug);
    }
  }

  forget() {
    this.#sent = new WeakMap();
  }

  /** The room must have just confirmed that the user is in it. */
  #repeatToConfirmed(room: JoinedRoom) {
    if (!this.#isOutdated(room)) return;
    const presence = this.#sent.get(room)!.copyWithHash(this.#hash(), room.occupantJid);
    this.#connection.send(presence).catch(logIfBug);
  }

  #isOutdated(room: JoinedRoom): boolean {
    const hash = this.#hash();
    // Presence under the old nick would undo a change of nick that is pending.
    const hasStableNick = room.occupantJid && !room.requestedJid;
    return hash !== undefined && !!this.#sent.get(room)?.isOutdated(hash) && !!hasStableNick;
  }
}
