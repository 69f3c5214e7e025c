import { Lru } from '../../cache/lru.js';
import { XmppError } from '../../error.js';
import { isPerson, readPerson, renamedTo } from '../../protocol/room/muc.js';
import { attr, type Element } from '../../xml/element.js';
import { isFromHistory, markAsGuess, withoutGuessMark } from './history.js';
import type { JoinedRooms } from './joined-rooms.js';
import { type Occupant, Occupants } from './occupants.js';

const MAX_MESSAGES = 20_000;

/** Returns `''` for a message with no id, which is never recorded. */
const messageKey = (message: Element, from: string) =>
  attr(message, 'id') ? [from, attr(message, 'id')].join('\n') : '';

/**
 * Finds the person behind a nick or a message in a room, and sends requests to that person alone.
 * A person is a string that stays the same when nicks change hands: see `Occupant.person`.
 */
export class Authors {
  readonly occupants = new Occupants();

  /** For each message with no occupant id, the person who held its nick when it arrived. */
  readonly #personByMessage = new Lru<string>(MAX_MESSAGES);
  /** The messages that first came as history. A host may pass them to a tag unwrapped. */
  readonly #history = new Lru<true>(MAX_MESSAGES);
  readonly #joined: JoinedRooms;

  constructor(joined: JoinedRooms) {
    this.#joined = joined;
  }

  /** Handles a stanza from an occupant's JID. */
  handleStanza(stanza: Element, from: string, isLive: boolean) {
    const type = attr(stanza, 'type');
    const person = readPerson(stanza, from);
    if (stanza.name === 'presence') {
      if (type === 'unavailable') this.occupants.leave(from, renamedTo(stanza));
      else if (!type) this.occupants.join(from, person);
    } else if (stanza.name === 'message' && isLive) {
      if (!isFromHistory(stanza)) this.occupants.join(from, person);
      const key = !person && messageKey(stanza, from);
      // The first entry is kept, because the nick's next holder may use the same message id.
      if (key && !this.#personByMessage.get(key)) {
        this.#personByMessage.set(key, this.occupants.at(from).person);
      }
    }
  }

  recordHistory(message: Element, from: string) {
    const key = !readPerson(message, from) && messageKey(message, from);
    if (key && !this.#personByMessage.get(key)) this.#history.set(key, true);
  }

  /** Returns who wrote a stanza, or with no stanza who holds the nick. Undefined if unknown. */
  authorOf(from: string, stanza?: Element): string | undefined {
    const named = stanza && readPerson(stanza, from);
    if (named || (stanza && stanza.name !== 'message')) return named;
    const occupant = this.occupants.at(from);
    const current = this.#isKnown(occupant) ? occupant.person : undefined;
    if (!stanza) return current;
    const key = messageKey(stanza, from);
    const person = this.#personByMessage.get(key) ?? current;
    return isFromHistory(stanza) || this.#history.get(key) ? markAsGuess(person ?? from) : person;
  }

  /** Returns the person that `author` names, or else whoever holds the nick now. */
  personAt(jid: string, author = ''): string {
    const occupant = this.occupants.at(jid);
    const person = withoutGuessMark(author);
    // Until the room has listed its occupants, an author who was never seen is sought at the nick.
    const hasOnlyNick = !this.#isKnown(occupant) && !this.#joined.hasMissedJoins;
    const isUsable = isPerson(person) && (!hasOnlyNick || this.occupants.wasSeen(person));
    return isUsable ? person : occupant.person;
  }

  /** Changes each time that a person joins. It is undefined while they are away, and -1 for a JID. */
  joinIdOf(name: string): number | undefined {
    return isPerson(name) ? this.occupants.find(name)?.joinId : -1;
  }

  /** Sends a request to a JID, or to a person's current nick. Rejects if they leave meanwhile. */
  async request<T>(name: string, send: (to: string) => Promise<T>): Promise<T> {
    if (!isPerson(name)) return send(name);
    const occupant = this.occupants.find(name);
    const reply = occupant && (await send(occupant.jid));
    if (occupant && occupant === this.occupants.find(name)) return reply!;
    throw new XmppError('not-found', 'The sender has left the room.');
  }

  /** A room lists all its occupants before it lets the user in, so after that an unseen nick is free. */
  #isKnown({ jid, state }: Occupant): boolean {
    if (state !== 'unseen') return true;
    return !this.#joined.hasMissedJoins && !!this.#joined.get(jid)?.occupantJid;
  }
}
