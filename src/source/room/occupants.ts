import { Lru } from '../../cache/lru.js';

const MAX_OCCUPANTS = 50_000;

/** Tells apart those who have held one nick. Each gets a number, which follows a change of nick. */
export class Occupants {
  readonly #numbers = new Lru<number>(MAX_OCCUPANTS);
  #next = 0;

  /** The number of whoever holds this occupant JID now. */
  at(jid: string): number {
    return this.#numbers.get(jid) ?? this.#numbers.set(jid, this.#next++);
  }

  leave(jid: string, newJid: string | undefined) {
    if (newJid) this.#numbers.set(newJid, this.at(jid));
    if (newJid !== jid) this.#numbers.delete(jid);
  }

  /** For a room whose nicks may have changed hands unseen. */
  forgetRoom(room: string) {
    for (const [jid] of this.#numbers) if (jid.startsWith(`${room}/`)) this.#numbers.delete(jid);
  }
}
