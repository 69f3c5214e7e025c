import { logIfBug } from '../../../error.js';
import { bare, validJid } from '../../../protocol/core/jid.js';
import { findItem, getsPresence, rosterRequest } from '../../../protocol/core/roster.js';
import { joinsIn } from '../../../protocol/room/muc.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Core } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import { SentPresence } from './sent-presence.js';

/** Tracks the presence that the user's contacts have now. No other broadcast may be repeated. */
export class LastBroadcast {
  readonly #connection: Connection;
  readonly #hash: () => string | undefined;

  /** Undefined if no broadcast is known, and null once the host has gone unavailable or invisible. */
  #last?: SentPresence | null;
  /** True if the connection was lost after the broadcast, whose session may therefore have ended. */
  #mayBeExpired = false;
  /** The server echoes each broadcast. An echo beyond this count was sent by another tab. */
  #pendingEchoes = 0;
  /** The JIDs that have got another status, or `unavailable`, from the host since the broadcast. */
  readonly #directedTo = new Set<string>();

  constructor({ connection, lifetimes }: Core, hash: () => string | undefined) {
    this.#connection = connection;
    this.#hash = hash;
    lifetimes.connection.onEnd(() => (this.#mayBeExpired = true));
  }

  /** Records a presence of the host's that is not for a room. */
  record(presence: Element, { isPast = false } = {}) {
    const [to, type] = [attr(presence, 'to'), attr(presence, 'type')];
    // A join gets here if its room is not tracked, as when its address is invalid.
    if (to && joinsIn(presence).length) return;
    const receiver = to ? bare(validJid(to) ?? to) : this.#connection.account;
    if (!type && !isPast && receiver === this.#connection.account) this.#pendingEchoes++;
    if (!to) {
      this.#last = type ? null : new SentPresence(presence);
      if (isPast) this.#last?.assumeHash(this.#hash());
      this.#mayBeExpired = !this.#connection.jid;
      this.#directedTo.clear();
    } else if (type === 'unavailable' || (!type && !this.#last?.hasStatusOf(presence))) {
      this.#directedTo.add(receiver!);
    }
  }

  /** Handles the server's echo of this session's presence. Returns true if another tab changed it. */
  handleEcho(presence: Element): boolean {
    const type = attr(presence, 'type');
    if (type === 'unavailable' && !this.#pendingEchoes) this.#last &&= undefined;
    if (type) return false;
    this.#pendingEchoes--;
    if (this.#pendingEchoes >= 0) return false;
    this.#pendingEchoes = 0;
    if (this.#last === null || this.#last?.hasStatusOf(presence)) return false;

    // The host did not send this presence, so it came from another tab that shares the session.
    const wasKnown = !!this.#last;
    this.#last = new SentPresence(presence);
    this.#mayBeExpired = false;
    return wasKnown;
  }

  /** Sends the broadcast again if it carried another hash than the current one. */
  repeatIfOutdated() {
    const hash = this.#hash();
    if (!this.#connection.jid || this.#mayBeExpired || !this.#last?.isOutdated(hash)) return;
    if (this.#directedTo.size) return void this.#repeatUnlessSubscribed().catch(logIfBug);
    this.#pendingEchoes++;
    // If the connection is lost, the host's next presence carries the hash.
    this.#connection.send(this.#last.copyWithHash(hash)).catch(logIfBug);
  }

  handleOnline(resumed: boolean | undefined) {
    if (resumed) this.#mayBeExpired = false;
    if (resumed !== false) return;
    this.#last = undefined;
    this.#pendingEchoes = 0;
    this.#directedTo.clear();
  }

  /** A broadcast would overwrite the directed presence of any contact who is subscribed to it. */
  async #repeatUnlessSubscribed() {
    const roster = await this.#connection.request(rosterRequest());
    for (const jid of this.#directedTo) {
      if (!getsPresence(findItem(roster, jid))) this.#directedTo.delete(jid);
    }
    if (!this.#directedTo.size) this.repeatIfOutdated();
  }
}
