import { logIfBug } from '../../../error.js';
import { updateElement, updatesIn } from '../../../protocol/avatar/vcard.js';
import { bare, isBare, validJid } from '../../../protocol/core/jid.js';
import { attr, copy, type Element } from '../../../xml/element.js';
import type { Core, Incoming, SourceModule } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import type { JoinedRoom } from '../../room/joined-rooms.js';
import type { Rooms } from '../../room/rooms.js';
import type { Avatars } from '../avatars.js';
import { LastBroadcast } from './last-broadcast.js';
import { OwnHash } from './own-hash.js';
import { SentPresence } from './sent-presence.js';

/** Puts the avatar's hash in the host's presence, and repeats that presence when the hash changes. */
export class Announcer implements SourceModule {
  readonly ownHash: OwnHash;

  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #broadcast: LastBroadcast;
  /** The host's last presence to each room that the user is in. */
  #roomPresences = new WeakMap<JoinedRoom, SentPresence>();

  constructor(core: Core, rooms: Rooms, avatars: Avatars) {
    this.#connection = core.connection;
    this.#rooms = rooms;
    this.ownHash = new OwnHash(core, avatars.downloads, () => this.#repeatPresence());
    this.#broadcast = new LastBroadcast(core, () => this.ownHash.value);
    rooms.confirmations.add('', (room) => this.#repeatToRoom(room));
  }

  online(resumed: boolean | undefined) {
    this.#broadcast.handleOnline(resumed);
    this.ownHash.handleOnline(resumed);
  }

  /** Gives available presence exactly one `vcard-temp:x:update` child. */
  decorate(outgoing: Element): Element {
    let presence = outgoing;
    if (!attr(outgoing, 'type')) {
      this.ownHash.handleHostPresence(outgoing);
      presence = copy(outgoing, updatesIn(outgoing));
      presence.append(updateElement(this.ownHash.value));
    }
    this.#record(presence, { isPast: false });
    return presence;
  }

  catchUp(presences: Element[]) {
    for (const presence of presences) {
      if (!attr(presence, 'type')) this.ownHash.handleHostPresence(presence);
      this.#record(presence, { isPast: true });
    }
  }

  /** Only stanzas from the user's own account can report a change of their picture. */
  handleStanza({ stanza, from, isLive }: Incoming) {
    const { jid, account } = this.#connection;
    if (!from || bare(from) !== account) return;
    if (stanza.name === 'message' && isBare(from)) this.ownHash.handleAccountMessage(stanza);
    if (stanza.name !== 'presence' || !jid || isBare(from)) return;
    if (from !== jid) {
      // Another device's presence only reaches a session that has sent its own, so ours was resumed.
      if (!attr(stanza, 'type')) this.#broadcast.handleOnline(true);
      this.ownHash.handleDevicePresence(stanza, from);
    } else if (isLive && this.#broadcast.handleEcho(stanza)) {
      // Another tab has changed the broadcast, and may have sent the rooms new presence too.
      this.#roomPresences = new WeakMap();
    }
  }

  #record(presence: Element, { isPast }: { isPast: boolean }) {
    const to = validJid(attr(presence, 'to'));
    const room = to ? this.#rooms.joined.get(to) : undefined;
    if (!room?.isExplicitJoin) return this.#broadcast.record(presence, { isPast });
    if (isBare(to!) || attr(presence, 'type')) return;
    const sent = new SentPresence(presence);
    if (isPast) sent.assumeHash(this.ownHash.value);
    this.#roomPresences.set(room, sent);
  }

  #repeatPresence() {
    this.#broadcast.repeatIfOutdated();
    // ejabberd takes any presence for a join, so each room must first say that the user is in it.
    for (const room of this.#rooms.joined.all.filter((room) => this.#isOutdatedIn(room))) {
      this.#rooms
        .confirm(room)
        .then((isInside) => isInside && this.#repeatToRoom(room))
        .catch(logIfBug);
    }
  }

  /** The room must have just confirmed that the user is in it. */
  #repeatToRoom(room: JoinedRoom) {
    if (!this.#isOutdatedIn(room)) return;
    const sent = this.#roomPresences.get(room)!;
    this.#connection.send(sent.copyWithHash(this.ownHash.value, room.occupantJid)).catch(logIfBug);
  }

  #isOutdatedIn(room: JoinedRoom): boolean {
    const hash = this.ownHash.value;
    // Presence under the old nick would undo a change of nick that is pending.
    const hasStableNick = !!room.occupantJid && !room.requestedJid;
    return hash !== undefined && !!this.#roomPresences.get(room)?.isOutdated(hash) && hasStableNick;
  }
}
