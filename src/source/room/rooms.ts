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
import { isFromHistory } from './history.js';
import { type JoinedRoom, JoinedRooms, MAX_ROOMS, roomKey } from './joined-rooms.js';

/** Knows which JIDs are rooms, who each occupant is, and which rooms the user has joined. */
export class Rooms implements SourceModule {
  readonly joined = new JoinedRooms();
  readonly authors = new Authors(this.joined);

  /** Notified when a JID turns out to be a room's. */
  readonly discoveries = new Watchers<[room: string]>();
  /** Notified when a room's presence confirms that the user is in it. */
  readonly confirmations = new Watchers<[JoinedRoom]>();

  readonly #connection: Connection;
  readonly #known = new Lru<true>(MAX_ROOMS);

  constructor({ connection, lifetimes }: Core) {
    this.#connection = connection;
    // The list survives `clear()`, which does not take the user out of a room.
    lifetimes.account.onEnd(() => this.#known.clear());
  }

  handleStanza(incoming: Incoming) {
    const { stanza, from, isLive } = incoming;
    this.cacheContent(stanza);
    const message = unwrap(stanza, this.#connection.account);
    const sender = message.name === 'message' && isFromHistory(message) && senderOf(message);
    if (sender && this.#isOccupant(sender)) this.authors.recordHistory(message, sender);
    if (from && this.#isOccupant(from)) this.authors.handleStanza(stanza, from, isLive);
    this.#trackOwnPresence(incoming);
  }

  /** Detects a room from a stanza, because other modules cache an occupant's bytes differently. */
  cacheContent(wrapped: Element) {
    const { account } = this.#connection;
    const stanza = unwrap(wrapped, account);
    const sender = (isFromRoom(stanza) || isRoomInfo(stanza)) && senderOf(stanza);
    if (sender && bare(sender) !== account) this.#add(bare(sender));
  }

  handleError(incoming: Incoming) {
    this.#trackOwnPresence(incoming);
  }

  decorate(presence: Element): Element {
    const room = roomJoinedBy(presence);
    if (room && this.has(room)) this.authors.occupants.forgetRoom(room);
    if (room) this.#add(room);
    this.joined.handleHostPresence(presence, { isPast: false });
    return presence;
  }

  catchUp(presences: Element[]) {
    this.joined.hasMissedJoins = true;
    for (const presence of presences) {
      const room = roomJoinedBy(presence);
      if (room) this.#add(room);
      this.joined.handleHostPresence(presence, { isPast: true });
    }
  }

  online(resumed: boolean | undefined) {
    if (resumed === false) this.joined.clear();
  }

  /** Whether a JID is a room's or one of its occupants'. */
  has(jid: string): boolean {
    // Joined rooms are checked too, because strangers could push one out of the bounded list.
    return !!(this.#known.get(roomKey(jid)) ?? this.joined.get(jid)?.occupantJid);
  }

  /** Returns the person behind an occupant's JID, since nicks are reused, and any other JID as it is. */
  identify(jid: string, author?: string): string {
    return author || this.#isOccupant(jid) ? this.authors.personAt(jid, author) : jid;
  }

  authorOf(from: string | undefined, stanza?: Element): string | undefined {
    return from && this.#isOccupant(from) ? this.authors.authorOf(from, stanza) : undefined;
  }

  /** Asks the room whether the user is in it (XEP-0410), since a room can drop an occupant silently. */
  async confirm(room: JoinedRoom): Promise<boolean> {
    const jid = room.occupantJid ?? room.requestedJid;
    if (!jid) return false;
    const refusal = await this.#ping(jid);
    // A room may pass the ping on to the user's own client, which need not know pings.
    if (refusal && !isUnsupported(refusal) && room.occupantJid === jid)
      room.occupantJid = undefined;
    return !!room.occupantJid && this.joined.get(jid) === room;
  }

  async isUserIn(room: string): Promise<boolean> {
    const joined = this.joined.get(room);
    if (joined) return this.confirm(joined);
    if (!this.joined.hasMissedJoins) return false;
    // Only to an occupant does a room say that it has no such nick, or that pings are not allowed.
    const { condition } = (await this.#ping(`${room}/${randomId()}`)) ?? {};
    if (condition !== 'item-not-found' && condition !== 'not-allowed') return false;
    return !!(await unlessRefused(this.#connection.request(infoRequest(room))));
  }

  #isOccupant(jid: string): boolean {
    return !isBare(jid) && this.has(jid);
  }

  #trackOwnPresence({ stanza, from, isLive }: Incoming) {
    const room =
      isLive && from && stanza.name === 'presence' && this.joined.handleRoomPresence(stanza, from);
    if (room) this.confirmations.notifyAll(room);
  }

  #add(room: string) {
    if (this.has(room)) return;
    this.#known.set(roomKey(room), true);
    this.discoveries.notifyAll(room);
  }

  /** Resolves to the error if the room refuses the ping, and else to undefined. */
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
