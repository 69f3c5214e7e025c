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
  readonly ownHash: OwnHash;

  readonly #connection: Connection;
  readonly #rooms: Rooms;
  readonly #broadcast: LastBroadcast;
  readonly #roomPresences: RoomPresences;

  constructor(core: Core, rooms: Rooms, avatars: Avatars) {
    this.#connection = core.connection;
    this.#rooms = rooms;
    this.ownHash = new OwnHash(core, avatars.downloads, () => this.#repeatPresence());
    this.#broadcast = new LastBroadcast(core, () => this.ownHash.value);
    this.#roomPresences = new RoomPresences(core, rooms, () => this.ownHash.value);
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
      this.#roomPresences.forget();
    }
  }

  #record(presence: Element, options: { isPast: boolean }) {
    const to = validJid(attr(presence, 'to'));
    if (to && this.#rooms.joined.get(to)?.isExplicitJoin)
      this.#roomPresences.record(presence, to, options);
    else this.#broadcast.record(presence, options);
  }

  #repeatPresence() {
    this.#broadcast.repeatIfOutdated();
    this.#roomPresences.repeatIfOutdated();
  }
}
