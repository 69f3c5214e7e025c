import { Lru } from '../../cache/lru.js';
import type { XmppError } from '../../error.js';
import { infoRequest, isRoomInfo } from '../../protocol/core/disco.js';
import { bare, isBare, validJid } from '../../protocol/core/jid.js';
import {
  isRefusal,
  isUnsupported,
  pingRequest,
  senderOf,
  unlessRefused,
  unwrap,
} from '../../protocol/core/stanza.js';
import { isFromRoom, joinsIn } from '../../protocol/room/muc.js';
import { randomId } from '../../utils/strings.js';
import { Watchers } from '../../utils/watchers.js';
import { attr, type Element } from '../../xml/element.js';
import type { Core, Incoming, SourceModule } from '../core/module.js';
import type { Connection } from '../core/requests/connection.js';
import { Authors } from './authors.js';
import { MAX_ROOMS, roomKey, type Stay, Stays } from './stays.js';

/** Which addresses are rooms, who each occupant is, and where the user is under which nick. */
export class Rooms implements SourceModule {
  readonly stays = new Stays();
  readonly authors = new Authors(this.stays);

  /** An address has turned out to be a room's. */
  readonly found = new Watchers<[room: string]>();
  /** A room has just said that the user is in it. */
  readonly confirmations = new Watchers<[Stay]>();

  readonly #connection: Connection;
  readonly #known = new Lru<true>(MAX_ROOMS);

  constructor({ connection, lifetimes }: Core) {
    this.#connection = connection;
    // Not at `clear()`, which does not take the user out of a room.
    lifetimes.account.onEnd(() => this.#known.clear());
  }

  handleStanza(incoming: Incoming) {
    const { stanza, from, isLive } = incoming;
    this.cacheContent(stanza);
    if (from && this.#isOccupant(from)) this.authors.hear(stanza, from, isLive);
    this.#followUser(incoming);
  }

  /** Whose the bytes in a stanza are depends on whether it comes from a room. */
  cacheContent(wrapped: Element) {
    const { account } = this.#connection;
    const stanza = unwrap(wrapped, account);
    const sender = (isFromRoom(stanza) || isRoomInfo(stanza)) && senderOf(stanza);
    if (sender && bare(sender) !== account) this.#add(bare(sender));
  }

  handleError(incoming: Incoming) {
    this.#followUser(incoming);
  }

  decorate(presence: Element): Element {
    const room = roomJoinedBy(presence);
    if (room && this.has(room)) this.authors.rejoin(room);
    if (room) this.#add(room);
    this.stays.sending(presence, { isPast: false });
    return presence;
  }

  catchUp(presences: Element[]) {
    this.stays.hasMissedJoins = true;
    for (const presence of presences) {
      const room = roomJoinedBy(presence);
      if (room) this.#add(room);
      this.stays.sending(presence, { isPast: true });
    }
  }

  online(resumed: boolean | undefined) {
    if (resumed === false) this.stays.clear();
  }

  /** Whether a JID is a room's or one of its occupants'. */
  has(jid: string): boolean {
    // Strangers could push a room out of the list.
    return !!(this.#known.get(roomKey(jid)) ?? this.stays.in(jid)?.occupant);
  }

  /** Names the `author`, or whoever holds a JID now. Nicks are reused, so an occupant's would not do. */
  identify(jid: string, author?: string): string {
    return author || this.#isOccupant(jid) ? this.authors.behind(jid, author) : jid;
  }

  authorOf(from: string | undefined, stanza?: Element): string | undefined {
    return from && this.#isOccupant(from) ? this.authors.of(from, stanza) : undefined;
  }

  /** Asks the room whether the user is in it (XEP-0410), since a room can lose its occupants unseen. */
  async confirm(stay: Stay): Promise<boolean> {
    const asked = stay.occupant ?? stay.wanted;
    if (!asked) return false;
    const refusal = await this.#ping(asked);
    // A room may pass the ping on to the user's own client, which need not know pings.
    if (refusal && !isUnsupported(refusal) && stay.occupant === asked) stay.occupant = undefined;
    return !!stay.occupant && this.stays.in(asked) === stay;
  }

  async isInside(room: string): Promise<boolean> {
    const stay = this.stays.in(room);
    if (stay) return this.confirm(stay);
    if (!this.stays.hasMissedJoins) return false;
    // Only to an occupant does a room say that it has no such nick, or that pings are not allowed.
    const { condition } = (await this.#ping(`${room}/${randomId()}`)) ?? {};
    if (condition !== 'item-not-found' && condition !== 'not-allowed') return false;
    return !!(await unlessRefused(this.#connection.request(infoRequest(room))));
  }

  #isOccupant(jid: string): boolean {
    return !isBare(jid) && this.has(jid);
  }

  #followUser({ stanza, from, isLive }: Incoming) {
    const stay = isLive && from && stanza.name === 'presence' && this.stays.hear(stanza, from);
    if (stay) this.confirmations.notifyAll(stay);
  }

  #add(room: string) {
    if (this.has(room)) return;
    this.#known.set(roomKey(room), true);
    this.found.notifyAll(room);
  }

  /** Resolves to the refusal, if there was one. */
  async #ping(occupant: string): Promise<XmppError | undefined> {
    try {
      await this.#connection.request(pingRequest(occupant));
      return undefined;
    } catch (error) {
      // A room that cannot be reached for now may still have the user.
      const refusal = error as XmppError;
      if (isRefusal(error) && refusal.condition !== 'remote-server-not-found') return refusal;
      throw error;
    }
  }
}

function roomJoinedBy(presence: Element): string | undefined {
  const to = validJid(attr(presence, 'to'));
  return to && !attr(presence, 'type') && joinsIn(presence).length ? bare(to) : undefined;
}
