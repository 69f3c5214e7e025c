import { bare, validJid } from '../protocol/jid.js';
import { hasStatus, isFromRoom, joinsIn, Status } from '../protocol/muc.js';
import { updateElement, updatesIn } from '../protocol/vcard.js';
import { attr, copy, type Element } from '../protocol/xml.js';
import type { Connection } from './connection.js';

interface Sent {
  /** With no update child, and nothing that would join a room again. */
  presence: Element;
  hash: string | undefined;
  /** Unknown for a room until it confirms the join, which may take a CAPTCHA. */
  to: string | undefined;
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
    const address = attr(outgoing, 'to') ?? BROADCAST;
    const to = validJid(address) ?? address;
    const joins = joinsIn(outgoing);
    const key = joins.length || this.#sent.has(bare(to)) ? bare(to) : to;
    const type = attr(outgoing, 'type');
    if (type === 'unavailable' && to === BROADCAST) this.#sent.clear();
    else if (type === 'unavailable') this.#sent.delete(key);
    if (type) return outgoing;

    const presence = copy(outgoing, [...updatesIn(outgoing), ...joins]);
    delete presence.attrs.id;
    // The room has the last word on the nick, and may refuse a change.
    const last = this.#sent.get(key);
    const isToRoom = joins.length > 0 || key !== to;
    const confirmed = joins.length && last?.isInDoubt ? undefined : last?.to;
    this.#sent.set(key, { presence, hash, to: isToRoom ? confirmed : to });

    const decorated = copy(outgoing, updatesIn(outgoing));
    decorated.append(updateElement(hash));
    return decorated;
  }

  /** Follows the user into and out of rooms. */
  hear(presence: Element, from: string) {
    const sent = this.#sent.get(bare(from));
    const type = attr(presence, 'type');
    if (!sent) return;
    if (type === 'error' && !sent.to) this.#sent.delete(bare(from));
    if (!isFromRoom(presence)) return;
    // A room speaks only to those who are in it.
    if (!type) sent.isInDoubt = false;
    if (!hasStatus(presence, Status.self)) return;
    if (!type) {
      sent.to = from;
    } else if (type === 'unavailable' && !hasStatus(presence, Status.newNick)) {
      this.#sent.delete(bare(from));
    }
  }

  /** Tells everyone who last heard something else. */
  update(hash: string | undefined) {
    if (!this.#connection.jid) return;
    for (const sent of [...this.#sent.values()]) {
      if (sent.hash === hash || sent.to === undefined || sent.isInDoubt) continue;
      sent.hash = hash;
      const presence = copy(sent.presence);
      if (sent.to) presence.attr('to', sent.to);
      presence.append(updateElement(hash));
      // If the connection is lost, the host's next presence carries the hash.
      this.#connection.send(presence).catch(() => {});
    }
  }

  setInDoubt(isInDoubt: boolean) {
    for (const sent of this.#sent.values()) sent.isInDoubt = isInDoubt;
  }

  /** A host sends its presence first thing in a new session. If it has not, this is the old one. */
  assumeResumed() {
    if (this.#sent.get(BROADCAST)?.isInDoubt) this.setInDoubt(false);
  }

  dropInDoubt() {
    for (const [key, { isInDoubt }] of this.#sent) if (isInDoubt) this.#sent.delete(key);
  }
}
