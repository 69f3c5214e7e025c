import { offline } from '../error.js';
import type { ConnectionAdapter, ConnectionListener } from '../source/core/adapter.js';
import { FEATURES } from '../source/core/discovery.js';
import type { Undo } from '../utils/watchers.js';
import { presenceLog, type Room, type Session } from './core/converse-log.js';
import { requireMembers } from './core/internals.js';
import { stropheAdapter } from './strophe.js';

type Connection = Parameters<typeof stropheAdapter>[0] & { restored?: boolean };

/** What the adapter uses of the `_converse` object that a plugin gets. */
interface Converse {
  session: Session;
  api: {
    connection: { get(): Connection | undefined };
    listen: Record<'on' | 'not', (event: string, listener: (...args: never[]) => void) => unknown>;
    disco: { own: { features: { add(feature: string): unknown } } };
    rooms?: { get(): Promise<Room[]> };
    send(stanza: Element): unknown;
    sendIQ(iq: Element, timeout: undefined, rejects: boolean): unknown;
  };
}

const REQUIRED_MEMBERS = [
  'session',
  'api.connection.get',
  'api.listen.not',
  'api.send',
  'api.sendIQ',
];

/** Connects a source to Converse. Call it once, in a plugin's `initialize`. */
export function converseAdapter(converse: Converse): ConnectionAdapter {
  requireMembers('converseAdapter', 'Converse 14.0', converse, REQUIRED_MEMBERS);
  const { api } = converse;
  const log = presenceLog(converse);
  let isOnline = false;
  let strophe: ConnectionAdapter | undefined;

  api.listen.on('addClientFeatures', () => {
    for (const feature of FEATURES) api.disco.own.features.add(feature);
  });
  api.listen.on('send', log.add);
  api.listen.on('connected reconnected', () => {
    isOnline = true;
    if (!api.connection.get()?.restored) log.clear();
  });

  // Only these two methods count stanzas for stream management. The source checks replies itself,
  // so `sendIQ` is told not to reject.
  const send = (stanza: Element) =>
    void (stanza.tagName === 'iq' ? api.sendIQ(stanza, undefined, false) : api.send(stanza));

  function attach(listener: ConnectionListener) {
    let detach: Undo | undefined;

    /** Each sign-in makes a new connection. */
    function followConnection() {
      const connection = api.connection.get();
      if (!connection) return;
      detach?.();
      listener.offline();
      strophe = stropheAdapter(connection, { send });
      // Converse enables stream management after Strophe has connected, and does not count what is
      // sent meanwhile. So Converse's events, and not Strophe's, say when the user is online.
      detach = strophe.attach({
        online() {},
        offline: () => listener.offline(),
        receive: (stanza) => listener.receive(stanza),
        answer: (iq) => listener.answer(iq),
        decorate: (presence) => listener.decorate(presence),
      });
    }

    function online() {
      const { jid, restored = false } = api.connection.get()!;
      listener.online(jid, restored);
    }

    // After a reload that resumed the stream, Converse sends no presence and no joins.
    const isRestored = () => api.connection.get()?.restored;
    const listeners = {
      connectionInitialized: followConnection,
      connected() {
        online();
        if (isRestored()) listener.catchUp?.(log.nonRoomPresences());
      },
      reconnected: online,
      chatRoomInitialized: (room: Room) => isRestored() && listener.catchUp?.(log.joinOf(room)),
    };
    for (const [event, handle] of Object.entries(listeners)) api.listen.on(event, handle);

    followConnection();
    if (isOnline && api.connection.get()?.authenticated) {
      online();
      listener.catchUp?.(log.nonRoomPresences());
      const reportJoins = (rooms: Room[]) =>
        detach && listener.catchUp?.(rooms.flatMap(log.joinOf));
      api.rooms?.get().then(reportJoins, () => {});
    }
    return () => {
      for (const [event, handle] of Object.entries(listeners)) api.listen.not(event, handle);
      detach?.();
      detach = strophe = undefined;
    };
  }

  return {
    attach,
    send(stanza) {
      if (!strophe) throw offline();
      return strophe.send(stanza);
    },
  };
}
