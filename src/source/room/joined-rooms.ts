import { Lru } from '../../cache/lru.js';
import { bare, isBare, isSameJid, stringprep, validJid } from '../../protocol/core/jid.js';
import { hasStatus, joinsIn, renamedTo, Status } from '../../protocol/room/muc.js';
import { attr, type Element } from '../../xml/element.js';

/** A room to which the host has sent presence in this session. */
export interface JoinedRoom {
  /**
   * False if the host sent only plain presence there. ejabberd takes that for a join, but a contact
   * could pose as such a room, so that presence is never repeated.
   */
  isExplicitJoin: boolean;
  /** Set while the user is in the room. */
  occupantJid?: string;
  /** The occupant JID that a join or a change of nick has asked for, until the room answers. */
  requestedJid?: string;
}

export const MAX_ROOMS = 10_000;

/** Returns one key for a room, however its server spells the JID. */
export const roomKey = (jid: string) => stringprep(bare(jid));

/** Follows the user into and out of rooms, by the presence that goes to them and comes back. */
export class JoinedRooms {
  /** True if the host may have joined rooms in this session without the source seeing it. */
  hasMissedJoins = false;

  readonly #rooms = new Lru<JoinedRoom>(MAX_ROOMS);

  get all(): JoinedRoom[] {
    return Array.from(this.#rooms, ([, joined]) => joined);
  }

  get(room: string): JoinedRoom | undefined {
    return this.#rooms.get(roomKey(room));
  }

  /** With `isPast`, the presence was sent earlier, and a join is assumed to have succeeded. */
  handleHostPresence(presence: Element, { isPast }: { isPast: boolean }) {
    const type = attr(presence, 'type');
    if (type === 'unavailable' && !attr(presence, 'to')) this.#rooms.clear();
    const to = validJid(attr(presence, 'to'));
    const last = to ? this.get(to) : undefined;
    // The entry is replaced, so that the presence recorded for the old one is never repeated.
    if (last && type === 'unavailable') this.#add(to!, last.isExplicitJoin);
    if (!to || type || isBare(to)) return;

    const isJoin = joinsIn(presence).length > 0;
    const joined = last ?? this.#add(to, false);
    joined.isExplicitJoin ||= isJoin;
    if (isPast && isJoin) joined.occupantJid ??= to;
    joined.requestedJid = isSameJid(joined.occupantJid, to) ? undefined : to;
  }

  /** Returns the room if the presence confirms that the user is in it. */
  handleRoomPresence(presence: Element, from: string): JoinedRoom | undefined {
    const type = attr(presence, 'type');
    const isOwn = !isBare(from) && hasStatus(presence, Status.self);
    // Anyone can claim to be a room, so this is believed only where the join may have been missed.
    const mayAdd = isOwn && !type && this.hasMissedJoins;
    const joined = this.get(from) ?? (mayAdd ? this.#add(from, true) : undefined);
    if (!joined) return undefined;

    if (type === 'error' && (isBare(from) || isSameJid(joined.requestedJid, from)))
      joined.requestedJid = undefined;
    // When a room is destroyed, the user's last presence may lack the status code for "self".
    if (type === 'unavailable' && (isOwn || isBare(from) || isSameJid(joined.occupantJid, from))) {
      joined.occupantJid = undefined;
      joined.requestedJid = renamedTo(presence) ?? joined.requestedJid;
    }
    if (type || !isOwn) return undefined;
    joined.isExplicitJoin ||= this.hasMissedJoins;
    // Presence under the old nick answers an earlier presence, so a change of nick is still pending.
    if (!isSameJid(joined.occupantJid, from)) joined.requestedJid = undefined;
    joined.occupantJid = from;
    return joined;
  }

  /** A new session is in no room. */
  clear() {
    this.#rooms.clear();
    this.hasMissedJoins = false;
  }

  #add(room: string, isExplicitJoin: boolean): JoinedRoom {
    return this.#rooms.set(roomKey(room), { isExplicitJoin });
  }
}
