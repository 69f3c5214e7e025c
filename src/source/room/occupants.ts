import { Lru } from '../../cache/lru.js';
import { personIn } from '../../protocol/room/muc.js';

const MAX_OCCUPANTS = 50_000;

/** Who holds a nick in a room, from their join to their leave. A free nick has a placeholder. */
export interface Occupant {
  readonly jid: string;
  /** Made from their occupant id (XEP-0421), or else from a counter. It survives a change of nick. */
  readonly person: string;
  readonly state: 'unseen' | 'present' | 'gone';
  /** Differs for each join, also of the same person. */
  readonly joinId: number;
}

/** Tracks which person holds each nick, since a nick can pass from one person to another. */
export class Occupants {
  readonly #byJid = new Lru<Occupant>(MAX_OCCUPANTS);
  readonly #byPerson = new Lru<Occupant>(MAX_OCCUPANTS);
  #nextJoinId = 0;

  /** Returns whoever holds this occupant JID now. */
  at(jid: string): Occupant {
    const occupant = this.#byJid.get(jid) ?? this.#assignNick(jid, 'unseen');
    // A person may be in a room under two nicks, and leave under one.
    if (!this.find(occupant.person)) this.#byPerson.set(occupant.person, occupant);
    return occupant;
  }

  /** Returns a person's current nick and join, or undefined if they have left. */
  find(person: string): Occupant | undefined {
    const occupant = this.#byPerson.get(person);
    const holdsNick =
      occupant && occupant.state !== 'gone' && this.#byJid.get(occupant.jid) === occupant;
    return holdsNick ? occupant : undefined;
  }

  wasSeen(person: string): boolean {
    return !!this.#byPerson.get(person);
  }

  join(jid: string, person: string | undefined) {
    const last = this.#byJid.get(jid);
    const isSame = last?.state === 'present' && (!person || person === last.person);
    if (!isSame) this.#assignNick(jid, 'present', person);
  }

  leave(jid: string, newJid: string | undefined) {
    const { person } = this.at(jid);
    this.#assignNick(jid, 'gone');
    if (newJid) this.#assignNick(newJid, 'present', person);
  }

  /** Forgets who holds a room's nicks, which may have changed hands while the user was away. */
  forgetRoom(room: string) {
    for (const [jid] of this.#byJid) if (jid.startsWith(`${room}/`)) this.#byJid.delete(jid);
  }

  #assignNick(
    jid: string,
    state: Occupant['state'],
    person = personIn(jid, this.#nextJoinId),
  ): Occupant {
    const occupant = { jid, person, state, joinId: this.#nextJoinId++ };
    return this.#byJid.set(jid, this.#byPerson.set(person, occupant));
  }
}
