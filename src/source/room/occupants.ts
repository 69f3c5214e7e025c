import { Lru } from '../../cache/lru.js';
import { personIn } from '../../protocol/room/muc.js';

const MAX_OCCUPANTS = 50_000;

/** One time that someone, or nobody, has held a nick. */
export interface Holder {
  readonly jid: string;
  /** By their occupant id, or else by a number that follows a change of nick. */
  readonly person: string;
  readonly state: 'unheard' | 'present' | 'gone';
  /** Tells one visit of a person from the next. */
  readonly visit: number;
}

/** Tells apart those who have held one nick. */
export class Occupants {
  readonly #byJid = new Lru<Holder>(MAX_OCCUPANTS);
  readonly #byPerson = new Lru<Holder>(MAX_OCCUPANTS);
  #visits = 0;

  /** Whoever holds this occupant JID now. */
  at(jid: string): Holder {
    const holder = this.#byJid.get(jid) ?? this.#seat(jid, 'unheard');
    // A person may be in a room under two nicks, and leave under one.
    if (!this.find(holder.person)) this.#byPerson.set(holder.person, holder);
    return holder;
  }

  /** Where a person is, unless they have left. */
  find(person: string): Holder | undefined {
    const holder = this.#byPerson.get(person);
    return holder?.state !== 'gone' && this.#byJid.get(holder?.jid ?? '') === holder
      ? holder
      : undefined;
  }

  wasSeen(person: string): boolean {
    return !!this.#byPerson.get(person);
  }

  arrive(jid: string, person: string | undefined) {
    const last = this.#byJid.get(jid);
    const isSame = last?.state === 'present' && (!person || person === last.person);
    if (!isSame) this.#seat(jid, 'present', person);
  }

  leave(jid: string, newJid: string | undefined) {
    const { person } = this.at(jid);
    this.#seat(jid, 'gone');
    if (newJid) this.#seat(newJid, 'present', person);
  }

  /** For a room whose nicks may have changed hands unseen. */
  forgetRoom(room: string) {
    for (const [jid] of this.#byJid) if (jid.startsWith(`${room}/`)) this.#byJid.delete(jid);
  }

  #seat(jid: string, state: Holder['state'], person = personIn(jid, this.#visits)): Holder {
    const holder = { jid, person, state, visit: this.#visits++ };
    return this.#byJid.set(jid, this.#byPerson.set(person, holder));
  }
}
