import { XmppError } from '../error.js';
import { MUC } from '../protocol/core/namespaces.js';
import type { ConnectionAdapter, ConnectionListener } from '../source/core/adapter.js';
import { FEATURES } from '../source/core/discovery.js';
import { xml } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';
import { requireMembers } from './core/internals.js';
import type { Undo } from './core/wrap.js';
import { stropheAdapter } from './strophe.js';

type Connection = Parameters<typeof stropheAdapter>[0] & { restored?: boolean };

interface Model {
  get(attribute: string): unknown;
}

interface Room extends Model {
  isEntered(): boolean;
}

interface Profile extends Model {
  constructPresence(attributes: object): Promise<{ tree(): Element }>;
}

/** What the adapter uses of the `_converse` object that a plugin gets. */
interface Converse {
  state: { profile?: Profile };
  api: {
    connection: { get(): Connection | undefined };
    listen: Record<'on' | 'not', (event: string, listener: (...args: never[]) => void) => unknown>;
    disco: { own: { features: { add(feature: string): unknown } } };
    rooms?: { get(): Promise<Room[]> };
    send(stanza: Element): unknown;
    sendIQ(iq: Element, timeout: undefined, rejects: boolean): unknown;
  };
}

const INTERNALS = ['state', 'api.connection.get', 'api.listen.not', 'api.send', 'api.sendIQ'];

/** Connects a source to Converse. Call it once, in a plugin's `initialize`. */
export function converseAdapter(converse: Converse): ConnectionAdapter {
  requireMembers('converseAdapter', 'Converse 14.0', converse, INTERNALS);
  const { api } = converse;
  api.listen.on('addClientFeatures', () => {
    for (const feature of FEATURES) api.disco.own.features.add(feature);
  });

  // Only these two count stanzas for stream management. The source judges its replies itself.
  const send = (stanza: Element) =>
    void (stanza.tagName === 'iq' ? api.sendIQ(stanza, undefined, false) : api.send(stanza));
  let current: ConnectionAdapter | undefined;

  function attach(listener: ConnectionListener) {
    let detach: Undo | undefined;

    /** Each sign-in makes a new connection. */
    function followConnection() {
      const connection = api.connection.get();
      if (!connection) return;
      detach?.();
      listener.offline();
      current = stropheAdapter(connection, { send });
      // Converse does not count what is sent while it enables stream management, which it does
      // after Strophe has connected. So its own events say when the user is online.
      detach = current.attach({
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

    /** After a reload that resumed the stream, Converse sends no presence and no joins. */
    function handOver(rooms: Room[], { withBroadcast = false } = {}) {
      const { profile } = converse.state;
      const connection = api.connection.get();
      const handed = async () => {
        const sent = await presencesOf(profile!, rooms, withBroadcast);
        if (detach && api.connection.get() === connection) listener.catchUp?.(sent);
      };
      // Without it, the source sends no presence until Converse has.
      if (profile) handed().catch(() => {});
    }

    const isRestored = () => api.connection.get()?.restored;
    const listeners = {
      connectionInitialized: followConnection,
      connected: online,
      reconnected: online,
      statusInitialized: (isReconnect: boolean) =>
        isRestored() && !isReconnect && handOver([], { withBroadcast: true }),
      chatRoomInitialized: (room: Room) => isRestored() && handOver([room]),
    };
    for (const [event, handle] of Object.entries(listeners)) api.listen.on(event, handle);

    followConnection();
    if (api.connection.get()?.authenticated && converse.state.profile) {
      online();
      listener.catchUp?.([]);
      api.rooms?.get().then(
        (rooms) => handOver(rooms, { withBroadcast: true }),
        () => {},
      );
    }
    return () => {
      for (const [event, handle] of Object.entries(listeners)) api.listen.not(event, handle);
      detach?.();
      detach = current = undefined;
    };
  }

  return {
    attach,
    send(stanza) {
      if (!current) throw new XmppError('offline', 'Converse has no connection.');
      return current.send(stanza);
    },
  };
}

/** The presence that Converse has sent, as its state tells: to everyone, and to each room. */
async function presencesOf(profile: Profile, rooms: Room[], withBroadcast: boolean) {
  // Without `show`, Converse would leave out "do not disturb".
  const build = async (to?: string) =>
    readStanza((await profile.constructPresence({ show: profile.get('show'), to })).tree());
  const joins = rooms
    .filter((room) => room.isEntered())
    .map(async (room) => {
      const presence = await build(`${room.get('jid') as string}/${room.get('nick') as string}`);
      presence.append(xml('x', { xmlns: MUC }));
      return presence;
    });
  const isOnline = withBroadcast && profile.get('presence') !== 'offline';
  return Promise.all([...(isOnline ? [build()] : []), ...joins]);
}
