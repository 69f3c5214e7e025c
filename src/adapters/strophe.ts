import type { ConnectionAdapter } from '../source/core/adapter.js';
import { headOf, overwrite, toDom } from './core/dom.js';
import { requireMembers } from './core/internals.js';
import { type AdapterOptions, type Relay, relayAdapter } from './core/relay.js';
import { type Undo, wrap } from './core/wrap.js';

const [CONNECTING, CONNECTED, DISCONNECTED, ATTACHED] = [1, 5, 6, 8];

type Sendable = Element | { tree(): Element };

/** What the adapter uses of a `Strophe.Connection`. Strophe has no events, hence the internals. */
interface StropheConnection {
  jid: string;
  connected: boolean;
  authenticated: boolean;
  hasResumed?(): boolean;
  send(stanza: Element | Element[]): void;
  _changeConnectStatus(status: number): void;
  _dataRecv(wrapper: Element): void;
}

interface Transport {
  _conn: StropheConnection;
  /** BOSH only. */
  _reqToData?(request: unknown): Element | undefined;
  /** The shared worker only: another tab has sent this. */
  _onStanzaSent?(stanza: string): void;
}

interface StropheOptions extends AdapterOptions {
  /** For a host that counts its stanzas above `connection.send`. All that the adapter writes goes here. */
  send?: (stanza: Element) => unknown;
}

const INTERNALS = ['send', '_changeConnectStatus', '_dataRecv', '_proto._conn'];

// BOSH compares requests by identity, and stalls behind a reactive proxy. A descriptor sees past.
const transportOf = (connection: object) =>
  Object.getOwnPropertyDescriptor(connection, '_proto')!.value as Transport;

/** Connects a source to a Strophe.js connection, before or after it has signed in. */
export function stropheAdapter(
  connection: StropheConnection,
  { send, presences }: StropheOptions = {},
): ConnectionAdapter {
  requireMembers('stropheAdapter', 'Strophe.js 4.0 and 5.0', connection, INTERNALS);
  connection = transportOf(connection)._conn;
  // `connected` is still true while Strophe reports the disconnection.
  let isClosing = false;
  /** The host's `send` may pass them on later. */
  const written = new WeakSet<Element>();

  /** The stanza as it should go out, or none. */
  function filter(relay: Relay, input: Sendable | null): unknown[] {
    const stanza = input && 'tree' in input ? input.tree() : input;
    // What is no stanza is for Strophe to judge.
    if (!stanza?.tagName || (written.has(stanza) && stanza.tagName !== 'iq')) return [input];
    const head = headOf(stanza);
    const isRefusal = stanza.getElementsByTagName('service-unavailable').length > 0;
    const replacement = relay.outgoing(head, isRefusal, () => stanza);
    if (replacement === undefined) return [input];
    if (!send) return replacement ? [toDom(replacement)] : [];

    // Strophe's own refusal has no `to`. The host has not counted it, and must count ours.
    if (isRefusal && !head.to) {
      if (replacement) relay.reply(replacement);
      return [];
    }
    // The host has counted this very element, and may keep it to send it again.
    if (replacement) overwrite(stanza, replacement);
    return [input];
  }

  return relayAdapter({
    presences,
    isOpen: () => connection.connected && !isClosing,
    write(stanza) {
      const element = toDom(stanza);
      written.add(element);
      return send ? Promise.resolve(send(element)).then(() => {}) : connection.send(element);
    },
    hook(relay) {
      const hearing = hearStanzas(connection, relay);
      let isOnline = connection.authenticated;
      const undos = [
        hearing.stop,
        wrap(connection, '_changeConnectStatus', (report, status: number, ...rest: unknown[]) => {
          hearing.followTransport();
          if (status === CONNECTED) relay.online(connection.jid, !!connection.hasResumed?.());
          if (status === ATTACHED) relay.underWay(connection.jid);
          isClosing = status === DISCONNECTED;
          // A host that gives up on a stalled socket connects again with no disconnection.
          if (isClosing || (isOnline && status === CONNECTING)) relay.offline();
          isOnline = connection.authenticated;
          report(status, ...rest);
          isClosing = false;
        }),
        wrap(connection, 'send', (pass, input: unknown) => {
          const stanzas = ([input].flat() as Sendable[]).flatMap((one) => filter(relay, one));
          // The host's own wrapper may expect the shape that the host sends.
          if (stanzas.length) pass(Array.isArray(input) ? stanzas : stanzas[0]);
        }),
      ];
      if (connection.authenticated) relay.underWay(connection.jid);
      return undos;
    },
  });
}

/** A host may overwrite `xmlInput`, and a handler would turn off Strophe's own refusals. */
function hearStanzas(connection: StropheConnection, relay: Relay) {
  let transport: Transport | undefined;
  let leaveTransport: Undo | undefined;

  function hear(wrapper: Element | undefined) {
    for (const stanza of Array.from(wrapper?.childNodes ?? []) as Element[]) {
      if (stanza.tagName) relay.incoming(headOf(stanza), stanza);
    }
    return wrapper;
  }

  /** A host may change the transport at any time, as from WebSocket to BOSH. */
  function followTransport() {
    if (transport === transportOf(connection)) return;
    leaveTransport?.();
    const current = (transport = transportOf(connection)) as Required<Transport>;
    if (transport._reqToData) {
      leaveTransport = wrap(current, '_reqToData', (read, request: unknown) =>
        hear(read(request) as Element | undefined),
      );
    } else if (transport._onStanzaSent) {
      leaveTransport = wrap(current, '_onStanzaSent', (report, stanza: string) => {
        if (stanza.startsWith('<presence')) relay.sentElsewhere(stanza);
        report(stanza);
      });
    }
  }

  followTransport();
  const unwrap = wrap(connection, '_dataRecv', (take, data: Element, ...rest: unknown[]) => {
    followTransport();
    // On BOSH this is a request, which has no stanzas until the transport has read it.
    return take(transport!._reqToData ? data : hear(data), ...rest);
  });
  const stop = () => {
    unwrap();
    leaveTransport?.();
  };
  return { followTransport, stop };
}
