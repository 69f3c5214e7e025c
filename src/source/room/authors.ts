import { Lru } from '../../cache/lru.js';
import { XmppError } from '../../error.js';
import { DELAY } from '../../protocol/core/namespaces.js';
import { isPerson, readPerson, renamedTo } from '../../protocol/room/muc.js';
import { attr, child, type Element } from '../../xml/element.js';
import { type Holder, Occupants } from './occupants.js';
import type { Stays } from './stays.js';

const MAX_MESSAGES = 20_000;

const messageKey = (message: Element, from: string) =>
  attr(message, 'id') && [from, attr(message, 'id')].join('\n');

/** Says which person in a room is behind a nick or a message, and reaches that person alone. */
export class Authors {
  readonly #occupants = new Occupants();
  /** Who wrote the messages that have no occupant id. */
  readonly #messages = new Lru<string>(MAX_MESSAGES);
  readonly #stays: Stays;

  constructor(stays: Stays) {
    this.#stays = stays;
  }

  /** Takes a stanza from an occupant's JID. */
  hear(stanza: Element, from: string, isLive: boolean) {
    const type = attr(stanza, 'type');
    const person = readPerson(stanza, from);
    if (stanza.name === 'presence') {
      if (type === 'unavailable') this.#occupants.leave(from, renamedTo(stanza));
      else if (!type) this.#occupants.arrive(from, person);
    } else if (stanza.name === 'message' && isLive) {
      if (!child(stanza, 'delay', DELAY)) this.#occupants.arrive(from, person);
      const key = !person && messageKey(stanza, from);
      // The first stays, since the nick's next holder may use the same id.
      if (key && !this.#messages.get(key)) this.#messages.set(key, this.#occupants.at(from).person);
    }
  }

  rejoin(room: string) {
    this.#occupants.forgetRoom(room);
  }

  /** Who wrote a stanza from an occupant's JID. Undefined while nothing tells. */
  of(from: string, stanza?: Element): string | undefined {
    const named = stanza && readPerson(stanza, from);
    if (named || (stanza && stanza.name !== 'message')) return named;
    const holder = this.#occupants.at(from);
    const heard = stanza && this.#messages.get(messageKey(stanza, from) ?? '');
    return heard ?? (this.#isKnown(holder) ? holder.person : undefined);
  }

  /** The `author`, or else whoever holds the nick now. */
  behind(jid: string, author?: string): string {
    const holder = this.#occupants.at(jid);
    // Where the nick is all there is to go by, it is asked until the room says more.
    const isGuess = !this.#isKnown(holder) && !this.#stays.hasMissedJoins;
    return author && (!isGuess || this.#occupants.wasSeen(author)) ? author : holder.person;
  }

  /** Changes each time that a person comes or goes, and is undefined while they are gone. */
  visitOf(name: string): number | undefined {
    return isPerson(name) ? this.#occupants.find(name)?.visit : -1;
  }

  /** Asks a JID, or a person under the nick that they have now. Nobody else's answer counts. */
  async ask<T>(name: string, request: (to: string) => Promise<T>): Promise<T> {
    if (!isPerson(name)) return request(name);
    const holder = this.#occupants.find(name);
    const answer = holder && (await request(holder.jid));
    if (holder && holder === this.#occupants.find(name)) return answer!;
    throw new XmppError('not-found', 'The sender has left the room.');
  }

  /** A room names all its occupants before it lets the user in. */
  #isKnown({ jid, state }: Holder): boolean {
    return state !== 'unheard' || (!this.#stays.hasMissedJoins && !!this.#stays.in(jid)?.occupant);
  }
}
