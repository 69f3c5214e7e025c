import { Lru } from '../../cache/lru.js';
import { bare, isBare, isSameJid, stringprep, validJid } from '../../protocol/core/jid.js';
import { hasStatus, joinsIn, renamedTo, Status } from '../../protocol/room/muc.js';
import { attr, type Element } from '../../xml/element.js';

/** The user's place in a room to which the host has sent presence in this session. */
export interface Stay {
  /**
   * False if the host sent only plain presence there. ejabberd takes that for a join, but a contact
   * could pose as such a room, so it is never repeated.
   */
  isJoined: boolean;
  /** The user's occupant JID, while they are in. */
  occupant?: string;
  /** The occupant JID that a join or a change of nick has asked for, until the room answers. */
  wanted?: string;
}

export const MAX_ROOMS = 10_000;

/** A room under one name, however its server spells it. */
export const roomKey = (jid: string) => stringprep(bare(jid));

/** Follows the user into and out of rooms, by the presence that goes to them and comes back. */
export class Stays {
  /** Some of this session's joins may have gone out unseen. */
  hasMissedJoins = false;

  readonly #stays = new Lru<Stay>(MAX_ROOMS);

  get all(): Stay[] {
    return Array.from(this.#stays, ([, stay]) => stay);
  }

  in(room: string): Stay | undefined {
    return this.#stays.get(roomKey(room));
  }

  /** `isPast` takes the host's word that a join has succeeded. */
  sending(presence: Element, { isPast }: { isPast: boolean }) {
    const type = attr(presence, 'type');
    if (type === 'unavailable' && !attr(presence, 'to')) this.#stays.clear();
    const to = validJid(attr(presence, 'to'));
    const last = to ? this.in(to) : undefined;
    // A new stay, so that nothing that was kept for the old one is sent.
    if (last && type === 'unavailable') this.#begin(to!, last.isJoined);
    if (!to || type || isBare(to)) return;

    const isJoin = joinsIn(presence).length > 0;
    const stay = last ?? this.#begin(to, false);
    stay.isJoined ||= isJoin;
    if (isPast && isJoin) stay.occupant ??= to;
    stay.wanted = isSameJid(stay.occupant, to) ? undefined : to;
  }

  /** Returns the stay that the presence confirms, if any. */
  hear(presence: Element, from: string): Stay | undefined {
    const type = attr(presence, 'type');
    const isOwn = !isBare(from) && hasStatus(presence, Status.self);
    // Anyone can claim to be a room, so this is believed only where the join may have been missed.
    const mayBegin = isOwn && !type && this.hasMissedJoins;
    const stay = this.in(from) ?? (mayBegin ? this.#begin(from, true) : undefined);
    if (!stay) return undefined;

    if (type === 'error' && (isBare(from) || isSameJid(stay.wanted, from))) stay.wanted = undefined;
    // The last presence of a room that is destroyed need not say whose it is.
    if (type === 'unavailable' && (isOwn || isBare(from) || isSameJid(stay.occupant, from))) {
      stay.occupant = undefined;
      stay.wanted = renamedTo(presence) ?? stay.wanted;
    }
    if (type || !isOwn) return undefined;
    stay.isJoined ||= this.hasMissedJoins;
    // Under the old nick, this answers an earlier presence and not the change.
    if (!isSameJid(stay.occupant, from)) stay.wanted = undefined;
    stay.occupant = from;
    return stay;
  }

  /** A new session is in no room. */
  clear() {
    this.#stays.clear();
    this.hasMissedJoins = false;
  }

  #begin(room: string, isJoined: boolean): Stay {
    return this.#stays.set(roomKey(room), { isJoined });
  }
}
