import { bare, validJid } from '../protocol/jid.js';
import { hasStatus, isFromRoom, joinsIn, Status } from '../protocol/muc.js';
import { updateElement, updatesIn } from '../protocol/vcard.js';
import { attr, copy, type Element } from '../protocol/xml.js';
import type { Connection } from './connection.js';

interface Sent {
  /** With no update child, and nothing that would join a room again. */
  presence: Element;
  hash: string | undefined;
  /** A join that the room has not confirmed, perhaps for want of a CAPTCHA. */
  isJoining: boolean;
  /** Sent before the connection was lost, so perhaps in a session that has ended. */
  isInDoubt?: boolean;
}

const BROADCAST = '';

/** The host's last presence to each recipient, kept to send it again with another hash. */
export class SentPresences {
  /** By recipient, a room by its bare JID. */
  readonly #sent = new Map<string, Sent>();
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Gives an outgoing presence exactly one update child, and keeps a copy. */
  decorate(outgoing: Element, hash: string | undefined): Element {
    const to = validJid(attr(outgoing, 'to')) ?? BROADCAST;
    const joins = joinsIn(outgoing);
    const key = joins.length || this.#sent.has(bare(to)) ? bare(to) : to;
    const type = attr(outgoing, 'type');
    if (type === 'unavailable' && to === BROADCAST) this.#sent.clear();
    else if (type === 'unavailable') this.#sent.delete(key);
    if (type) return outgoing;

    // A host sends its presence first thing in a new session, in which it is in no room yet.
    if (to === BROADCAST) this.dropInDoubt();
    const presence = copy(outgoing, [...updatesIn(outgoing), ...joins]);
    delete presence.attrs.id;
    const isJoining = joins.length > 0 || !!this.#sent.get(key)?.isJoining;
    this.#sent.set(key, { presence, hash, isJoining });

    const decorated = copy(outgoing, updatesIn(outgoing));
    decorated.append(updateElement(hash));
    return decorated;
  }

  /** Follows the user into and out of rooms. */
  hear(presence: Element, from: string) {
    const sent = this.#sent.get(bare(from));
    const type = attr(presence, 'type');
    if (!sent) return;
    if (type === 'error' && sent.isJoining) this.#sent.delete(bare(from));
    if (!isFromRoom(presence) || !hasStatus(presence, Status.self)) return;
    if (!type) {
      // The room has the last word on the nick.
      sent.presence.attr('to', from);
      sent.isJoining = false;
    } else if (type === 'unavailable' && !hasStatus(presence, Status.newNick)) {
      this.#sent.delete(bare(from));
    }
  }

  /** Tells everyone who last heard something else. */
  update(hash: string | undefined) {
    if (!this.#connection.jid) return;
    for (const sent of [...this.#sent.values()]) {
      if (sent.hash === hash || sent.isJoining || sent.isInDoubt) continue;
      sent.hash = hash;
      const presence = copy(sent.presence);
      presence.append(updateElement(hash));
      // If the connection is lost, the host's next presence carries the hash.
      this.#connection.send(presence).catch(() => {});
    }
  }

  setInDoubt(isInDoubt: boolean) {
    for (const sent of this.#sent.values()) sent.isInDoubt = isInDoubt;
  }

  dropInDoubt() {
    for (const [key, { isInDoubt }] of this.#sent) if (isInDoubt) this.#sent.delete(key);
  }
}
