import { Lru } from '../../cache/lru.js';
import { Watchers } from '../../cache/watchers.js';
import { infoRequest } from '../../protocol/core/disco.js';
import type { XmppError } from '../../error.js';
import { bare, isBare, isSameJid, stringprep, validJid } from '../../protocol/core/jid.js';
import { hasStatus, isFromRoom, joinsIn, renamedTo, Status } from '../../protocol/room/muc.js';
import { isRefusal, pingRequest, unlessRefused } from '../../protocol/core/stanza.js';
import { attr, type Element } from '../../xml/element.js';
import { type Connection, randomId } from '../core/connection.js';

/** The user's place in a room that was joined in this session. */
export interface Stay {
  /** The user's occupant JID, while they are in. */
  occupant?: string;
  /** The occupant JID that a join or a change of nick has asked for, until the room answers. */
  wanted?: string;
}

const MAX_ROOMS = 10_000;

const keyOf = (jid: string) => stringprep(bare(jid));

/** Which addresses are rooms, which of them the user is in, and under which nick. */
export class Rooms {
  readonly #connection: Connection;
  readonly #known = new Lru<true>(MAX_ROOMS);
  readonly #stays = new Lru<Stay>(MAX_ROOMS);
  readonly #watchers = new Watchers<[room: string]>();
  /** Some of this session's joins may have gone out unseen. */
  #hasMissedJoins = false;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get stays(): Stay[] {
    return Array.from(this.#stays, ([, stay]) => stay);
  }

  /** Whether a JID is a room's or one of its occupants'. */
  has(jid: string): boolean {
    return !!this.#known.get(keyOf(jid));
  }

  stayIn(room: string): Stay | undefined {
    return this.#stays.get(keyOf(room));
  }

  /** Calls back when an address turns out to be a room's. */
  watch(found: (room: string) => void) {
    this.#watchers.add('', found);
  }

  /** Learns from any stanza, however old, whether its sender is a room. */
  recognize(stanza: Element, from: string) {
    if (isFromRoom(stanza) && bare(from) !== this.#connection.account) this.#add(bare(from));
  }

  /** Follows a presence that the host sends. */
  sending(presence: Element) {
    const type = attr(presence, 'type');
    if (type === 'unavailable' && !attr(presence, 'to')) this.#stays.clear();
    const to = validJid(attr(presence, 'to'));
    // A new stay, so that nothing that was kept for the old one is sent.
    if (to && type === 'unavailable' && this.stayIn(to)) this.#stays.set(keyOf(to), {});
    if (!to || type) return;

    if (joinsIn(presence).length) this.#add(bare(to));
    if (isBare(to)) return;
    const stay = this.stayIn(to) ?? (joinsIn(presence).length && this.#stays.set(keyOf(to), {}));
    if (stay) stay.wanted = isSameJid(stay.occupant, to) ? undefined : to;
  }

  /** Takes the host's word that it has sent this, and that a join succeeded. */
  sentEarlier(presence: Element) {
    this.sending(presence);
    const stay = this.stayIn(validJid(attr(presence, 'to')) ?? '');
    if (!stay || stay.occupant || !joinsIn(presence).length) return;
    stay.occupant = stay.wanted;
    stay.wanted = undefined;
  }

  /** Follows the user into and out of a room. Returns the stay that the presence confirms. */
  hear(presence: Element, from: string): Stay | undefined {
    const type = attr(presence, 'type');
    const isOwn = !isBare(from) && hasStatus(presence, Status.self);
    if (isOwn && !type && this.#hasMissedJoins && !this.stayIn(from)) {
      this.#stays.set(keyOf(from), {});
    }
    const stay = this.stayIn(from);
    if (!stay) return undefined;

    if (type === 'error' && (isBare(from) || isSameJid(stay.wanted, from))) stay.wanted = undefined;
    // The last presence of a room that is destroyed need not say whose it is.
    if (type === 'unavailable' && (isOwn || isBare(from) || isSameJid(stay.occupant, from))) {
      stay.occupant = undefined;
      stay.wanted = renamedTo(presence) ?? stay.wanted;
    }
    if (type || !isOwn) return undefined;
    // Under the old nick, this answers an earlier presence and not the change.
    if (!isSameJid(stay.occupant, from)) stay.wanted = undefined;
    stay.occupant = from;
    return stay;
  }

  /** Asks the room whether the user is in it, since a room can lose its occupants unseen. */
  async confirm(stay: Stay): Promise<boolean> {
    const asked = stay.occupant ?? stay.wanted;
    if (!asked) return false;
    // XEP-0410: these two come from the user's own client, to which the room passed the ping.
    const refusal = await this.#ping(asked);
    const isOut = refusal && !/^(service-unavailable|feature-not-implemented)$/.test(refusal);
    if (isOut && stay.occupant === asked) stay.occupant = undefined;
    return !!stay.occupant && this.stayIn(asked) === stay;
  }

  async isInside(room: string): Promise<boolean> {
    const stay = this.stayIn(room);
    if (stay) return this.confirm(stay);
    if (!this.#hasMissedJoins) return false;
    // Only to an occupant does a room say that it has no such nick, or that pings are not allowed.
    const refusal = await this.#ping(`${room}/${randomId()}`);
    if (refusal !== 'item-not-found' && refusal !== 'not-allowed') return false;
    return !!(await unlessRefused(this.#connection.request(infoRequest(room))));
  }

  missedJoins() {
    this.#hasMissedJoins = true;
  }

  /** A new session is in no room. */
  leaveAll() {
    this.#stays.clear();
    this.#hasMissedJoins = false;
  }

  forget() {
    this.#known.clear();
  }

  #add(room: string) {
    if (this.has(room)) return;
    this.#known.set(keyOf(room), true);
    this.#watchers.notifyAll(room);
  }

  /** The condition with which the ping was refused, if it was. */
  async #ping(occupant: string): Promise<string | undefined> {
    try {
      await this.#connection.request(pingRequest(occupant));
      return undefined;
    } catch (error) {
      if (isRefusal(error)) return (error as XmppError).condition;
      throw error;
    }
  }
}
