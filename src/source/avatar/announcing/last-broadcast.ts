import { bare, validJid } from '../../../protocol/core/jid.js';
import { findItem, getsPresence, rosterRequest } from '../../../protocol/core/roster.js';
import { joinsIn } from '../../../protocol/room/muc.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Core } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import { SentPresence } from './sent-presence.js';

/** The presence that the user's contacts have now, which is the only one they may get again. */
export class LastBroadcast {
  readonly #connection: Connection;
  readonly #hash: () => string | undefined;

  /** Null once the host has taken it back. */
  #last?: SentPresence | null;
  /** The connection was lost since, so it may belong to a session that has ended. */
  #isInDoubt = false;
  /** The server sends each broadcast back. Only one beyond this count is someone else's. */
  #echoesDue = 0;
  /** Those whom the host has told since that the user is offline, or has another status. */
  readonly #toldOtherwise = new Set<string>();

  constructor({ connection, lifetimes }: Core, hash: () => string | undefined) {
    this.#connection = connection;
    this.#hash = hash;
    lifetimes.connection.onEnd(() => (this.#isInDoubt = true));
  }

  /** Follows a presence of the host's that is not for a room. */
  record(presence: Element, { wasUnseen = false } = {}) {
    const [to, type] = [attr(presence, 'to'), attr(presence, 'type')];
    // A join that `Rooms` could not follow, such as one to an invalid address.
    if (to && joinsIn(presence).length) return;
    const receiver = to ? bare(validJid(to) ?? to) : this.#connection.account;
    if (!type && !wasUnseen && receiver === this.#connection.account) this.#echoesDue++;
    if (!to) {
      this.#last = type ? null : new SentPresence(presence);
      if (wasUnseen) this.#last?.assume(this.#hash());
      this.#isInDoubt = !this.#connection.jid;
      this.#toldOtherwise.clear();
    } else if (type === 'unavailable' || (!type && !this.#last?.hasStatusOf(presence))) {
      this.#toldOtherwise.add(receiver!);
    }
  }

  /** Takes the session's own presence from the server. True if someone else has changed it. */
  hearEcho(presence: Element): boolean {
    const type = attr(presence, 'type');
    if (type === 'unavailable' && !this.#echoesDue) this.#last &&= undefined;
    if (type) return false;
    this.#echoesDue--;
    if (this.#echoesDue >= 0) return false;
    this.#echoesDue = 0;
    if (this.#last === null || this.#last?.hasStatusOf(presence)) return false;

    // As when another tab shares the session.
    const wasKnown = !!this.#last;
    this.#last = new SentPresence(presence);
    this.#isInDoubt = false;
    return wasKnown;
  }

  /** Sends it again if it names another hash. */
  update() {
    const hash = this.#hash();
    if (!this.#connection.jid || this.#isInDoubt || !this.#last?.isBehind(hash)) return;
    if (this.#toldOtherwise.size) return void this.#updateIfNoneWouldHear().catch(() => {});
    this.#echoesDue++;
    // If the connection is lost, the host's next presence carries the hash.
    this.#connection.send(this.#last.repeat(hash)).catch(() => {});
  }

  online(resumed: boolean | undefined) {
    if (resumed) this.#isInDoubt = false;
    if (resumed !== false) return;
    this.#last = undefined;
    this.#echoesDue = 0;
    this.#toldOtherwise.clear();
  }

  /** A broadcast would undo what the host has told a contact since. */
  async #updateIfNoneWouldHear() {
    const roster = await this.#connection.request(rosterRequest());
    for (const jid of this.#toldOtherwise) {
      if (!getsPresence(findItem(roster, jid))) this.#toldOtherwise.delete(jid);
    }
    if (!this.#toldOtherwise.size) this.update();
  }
}
