import { updateElement, updatesIn } from '../../../protocol/avatar/vcard.js';
import { bare, isBare, validJid } from '../../../protocol/core/jid.js';
import { attr, copy, type Element } from '../../../xml/element.js';
import type { Core, Incoming, SourceModule } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import type { Rooms } from '../../room/rooms.js';
import type { Avatars } from '../avatars.js';
import { LastBroadcast } from './last-broadcast.js';
import { OwnHash } from './own-hash.js';
import { RoomPresences } from './room-presences.js';

/** Puts the avatar's hash in the host's presence, and repeats that presence when the hash changes. */
export class Announcer implements SourceModule {
  readonly hash: OwnHash;

  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #broadcast: LastBroadcast;
  readonly #toRooms: RoomPresences;

  constructor(core: Core, rooms: Rooms, avatars: Avatars) {
    this.#connection = core.connection;
    this.#rooms = rooms;
    this.hash = new OwnHash(core, avatars.downloads, () => this.#update());
    this.#broadcast = new LastBroadcast(core, () => this.hash.value);
    this.#toRooms = new RoomPresences(core, rooms, () => this.hash.value);
  }

  online(resumed: boolean | undefined) {
    this.#broadcast.online(resumed);
    this.hash.online(resumed);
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

  catchUp(presences: Element[]) {
    for (const presence of presences) {
      if (!attr(presence, 'type')) this.hash.hearHost(presence);
      this.#record(presence, { wasUnseen: true });
    }
  }

  /** Only the user's own account tells of their picture. */
  handleStanza({ stanza, from, isLive }: Incoming) {
    const { jid, account } = this.#connection;
    if (!from || bare(from) !== account) return;
    if (stanza.name === 'message' && isBare(from)) this.hash.hearAccount(stanza);
    if (stanza.name !== 'presence' || !jid || isBare(from)) return;
    if (from !== jid) {
      // It only reaches a session that has sent presence of its own, so this one was resumed.
      if (!attr(stanza, 'type')) this.#broadcast.online(true);
      this.hash.hearResource(stanza, from);
    } else if (isLive && this.#broadcast.hearEcho(stanza)) {
      // Whoever changed the broadcast unseen may have told the rooms too.
      this.#toRooms.forget();
    }
  }

  #record(presence: Element, options: { wasUnseen: boolean }) {
    const to = validJid(attr(presence, 'to'));
    if (to && this.#rooms.stays.in(to)?.isJoined) this.#toRooms.record(presence, to, options);
    else this.#broadcast.record(presence, options);
  }

  #update() {
    this.#broadcast.update();
    this.#toRooms.update();
  }
}
