import { isBare } from '../../../protocol/core/jid.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Core } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import type { Rooms } from '../../room/rooms.js';
import type { Stay } from '../../room/stays.js';
import { SentPresence } from './sent-presence.js';

/** The host's last presence to each room that the user is in. */
export class RoomPresences {
  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #hash: () => string | undefined;
  #sent = new WeakMap<Stay, SentPresence>();

  constructor({ connection }: Core, rooms: Rooms, hash: () => string | undefined) {
    this.#connection = connection;
    this.#rooms = rooms;
    this.#hash = hash;
    rooms.confirmations.add('', (stay) => this.#updateConfirmed(stay));
  }

  record(presence: Element, to: string, { wasUnseen }: { wasUnseen: boolean }) {
    const stay = this.#rooms.stays.in(to);
    if (!stay || isBare(to) || attr(presence, 'type')) return;
    const sent = new SentPresence(presence);
    this.#sent.set(stay, wasUnseen ? sent.assume(this.#hash()) : sent);
  }

  /** ejabberd takes any presence for a join, so each room must first say that the user is in it. */
  update() {
    for (const stay of this.#rooms.stays.all.filter((stay) => this.#isBehind(stay))) {
      this.#rooms
        .confirm(stay)
        .then((isInside) => isInside && this.#updateConfirmed(stay))
        .catch(() => {});
    }
  }

  forget() {
    this.#sent = new WeakMap();
  }

  /** For a room that has just said so. */
  #updateConfirmed(stay: Stay) {
    if (!this.#isBehind(stay)) return;
    const presence = this.#sent.get(stay)!.repeat(this.#hash(), stay.occupant);
    this.#connection.send(presence).catch(() => {});
  }

  #isBehind(stay: Stay): boolean {
    const hash = this.#hash();
    // Presence under the old nick would undo a change that is on its way.
    const isSettled = stay.occupant && !stay.wanted;
    return hash !== undefined && !!this.#sent.get(stay)?.isBehind(hash) && !!isSettled;
  }
}
