import { optional } from '../../error.js';
import { bare, validJid } from '../../protocol/core/jid.js';
import { MUC } from '../../protocol/core/namespaces.js';
import { joinsIn } from '../../protocol/room/muc.js';
import { attr, copy } from '../../xml/element.js';
import { readStanza } from '../../xml/read-stanza.js';
import { xml } from '../../xml/write.js';

/** Converse's record of a session. It lasts across a reload, and is emptied on signing out. */
export interface Session {
  get(attribute: string): unknown;
  save(attribute: string, value: unknown): unknown;
}

export interface Room {
  get(attribute: string): unknown;
  isEntered(): boolean;
}

interface LogEntry {
  /** A bare JID, or `''` for the broadcast. */
  to: string;
  isRoom: boolean;
  presence: string;
}

const LOG_KEY = 'xmpp_elements_presences';

/**
 * Records the last presence sent to each JID, oldest first. It is needed after a reload, since
 * Converse's profile may differ from what was sent.
 */
export function presenceLog(converse: { session: Session }) {
  const read = () => (converse.session.get(LOG_KEY) ?? []) as LogEntry[];
  return {
    add: (stanza: Element) => {
      const presence = stanza.tagName === 'presence' && optional(() => readStanza(stanza));
      if (!presence || /subscribe|probe|error/.test(attr(presence, 'type') ?? '')) return;
      const to = bare(validJid(attr(presence, 'to')) ?? attr(presence, 'to') ?? '');
      const joins = joinsIn(presence);
      const isRoom = joins.length > 0 || read().some((last) => last.to === to && last.isRoom);
      // The join element is not stored, because it may hold a password.
      const entry = { to, isRoom, presence: copy(presence, joins).toString() };
      converse.session.save(LOG_KEY, [...read().filter((last) => last.to !== to), entry]);
    },
    clear: () => converse.session.save(LOG_KEY, []),
    nonRoomPresences: () => read().flatMap(({ isRoom, presence }) => (isRoom ? [] : presence)),
    joinOf: (room: Room) => {
      const jid = room.get('jid') as string;
      const last = room.isEntered() && read().find(({ to }) => to === validJid(jid));
      if (!last) return [];
      const join = readStanza(last.presence).attr('to', `${jid}/${room.get('nick') as string}`);
      join.append(xml('x', { xmlns: MUC }));
      return [join];
    },
  };
}
