import type { ConnectionAdapter } from '../source/core/adapter.js';
import type { Undo } from '../utils/watchers.js';
import type { Element as XmlElement } from '../xml/element.js';
import { requireMembers, wrap } from './core/internals.js';
import { type AdapterOptions, convert, type Relay, relayAdapter } from './core/relay.js';

// These are values of `Strophe.Status`.
const CONNECTING = 1;
const CONNECTED = 5;
const DISCONNECTED = 6;
const ATTACHED = 8;

type Sendable = Element | { tree(): Element };

/** What the adapter uses of a `Strophe.Connection`. Strophe has no events, hence the internals. */
interface StropheConnection {
  jid: string;
  domain?: string | null;
  connected: boolean;
  authenticated: boolean;
  hasResumed?(): boolean;
  send(stanza: Element | Element[]): void;
  _changeConnectStatus(status: number): void;
  _dataRecv(wrapper: Element): void;
}

interface Transport {
  _conn: StropheConnection;
  /** Only BOSH has this. It parses the response to a request. */
  _reqToData?(request: unknown): Element | undefined;
  /** Only the shared worker has this. It is called with what another tab has sent. */
  _onStanzaSent?(stanza: string): void;
}

interface StropheOptions extends AdapterOptions {
  /** Sends the adapter's stanzas, for a host that counts its own before `connection.send`. */
  send?: (stanza: Element) => unknown;
}

const REQUIRED_MEMBERS = ['send', '_changeConnectStatus', '_dataRecv', '_proto._conn'];

// BOSH compares requests by identity, and so stalls behind a reactive proxy such as Vue's. The
// property descriptor gives the object without its proxy.
const transportOf = (connection: object) =>
  Object.getOwnPropertyDescriptor(connection, '_proto')!.value as Transport;

function headOf(stanza: Element) {
  const [id, type, to] = ['id', 'type', 'to'].map((name) => stanza.getAttribute(name));
  return { name: stanza.nodeName, id, type, to };
}

/** Converts a stanza to DOM as Strophe builds it: no namespace, and `xmlns` as an attribute. */
function toDom(stanza: XmlElement): Element {
  const owner = document.implementation.createDocument(null, null);
  return convert<Element>(stanza, (name, attributes, children) => {
    const element = owner.createElement(name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    for (const node of children) {
      element.appendChild(typeof node === 'string' ? owner.createTextNode(node) : node);
    }
    return element;
  });
}

/** Copies a stanza into an existing element, for a host that keeps a reference to that element. */
function overwrite(target: Element, stanza: XmlElement) {
  const { attributes, childNodes } = toDom(stanza);
  for (const { name, value } of Array.from(attributes)) target.setAttribute(name, value);
  while (target.firstChild) target.removeChild(target.firstChild);
  for (const node of Array.from(childNodes)) target.appendChild(node);
}

/** Connects a source to a Strophe.js connection, before or after it has signed in. */
export function stropheAdapter(
  connection: StropheConnection,
  { send, presences }: StropheOptions = {},
): ConnectionAdapter {
  requireMembers('stropheAdapter', 'Strophe.js 4.0 and 5.0', connection, REQUIRED_MEMBERS);
  connection = transportOf(connection)._conn;
  // `connected` is still true while Strophe reports the disconnection.
  let isClosing = false;
  /** The adapter's own stanzas, which the host's `send` may pass to Strophe later. */
  const written = new WeakSet<Element>();

  /** Returns the stanza as it should be sent, or an empty list to drop it. */
  function filter(relay: Relay, input: Sendable | null): unknown[] {
    const stanza = input && 'tree' in input ? input.tree() : input;
    // Strophe reports invalid input itself, and our own stanzas need no change unless they are IQs.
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
    server: () => connection.domain ?? undefined,
    isShared: () => !!transportOf(connection)._onStanzaSent,
    write(stanza) {
      const element = toDom(stanza);
      written.add(element);
      return send ? Promise.resolve(send(element)).then(() => {}) : connection.send(element);
    },
    hook(relay) {
      const incomingWatcher = watchIncoming(connection, relay);
      let isOnline = connection.authenticated;
      const undos = [
        incomingWatcher.stop,
        wrap(connection, '_changeConnectStatus', (report, status: number, ...rest: unknown[]) => {
          incomingWatcher.followTransport();
          if (status === CONNECTED) relay.online(connection.jid, !!connection.hasResumed?.());
          if (status === ATTACHED) relay.alreadyOnline(connection.jid);
          isClosing = status === DISCONNECTED;
          // A host that gives up on a stalled socket connects again with no disconnection.
          if (isClosing || (isOnline && status === CONNECTING)) relay.offline();
          isOnline = connection.authenticated;
          report(status, ...rest);
          isClosing = false;
        }),
        wrap(connection, 'send', (originalSend, input: unknown) => {
          const stanzas = ([input].flat() as Sendable[]).flatMap((one) => filter(relay, one));
          // The host's own wrapper may expect the shape that the host sends.
          if (stanzas.length) originalSend(Array.isArray(input) ? stanzas : stanzas[0]);
        }),
      ];
      if (connection.authenticated) relay.alreadyOnline(connection.jid);
      return undos;
    },
  });
}

/**
 * Passes incoming stanzas to the relay. It wraps internals, because a host may overwrite
 * `xmlInput`, and `addHandler` would stop Strophe from refusing unhandled requests.
 */
function watchIncoming(connection: StropheConnection, relay: Relay) {
  let transport: Transport | undefined;
  let unwrapTransport: Undo | undefined;

  function relayStanzas(wrapper: Element | undefined) {
    for (const stanza of Array.from(wrapper?.childNodes ?? []) as Element[]) {
      if (stanza.tagName) relay.incoming(headOf(stanza), stanza);
    }
    return wrapper;
  }

  /** A host may change the transport at any time, as from WebSocket to BOSH. */
  function followTransport() {
    if (transport === transportOf(connection)) return;
    unwrapTransport?.();
    const current = (transport = transportOf(connection)) as Required<Transport>;
    if (transport._reqToData) {
      unwrapTransport = wrap(current, '_reqToData', (read, request: unknown) =>
        relayStanzas(read(request) as Element | undefined),
      );
    } else if (transport._onStanzaSent) {
      unwrapTransport = wrap(current, '_onStanzaSent', (report, stanza: string) => {
        if (stanza.startsWith('<presence')) relay.sentByOtherTab(stanza);
        const id = /^<iq\b(?=[^>]* type=["']result)[^>]* id=["']([^"']*)/.exec(stanza)?.[1];
        if (id) relay.answeredByOtherTab(id);
        report(stanza);
      });
    }
  }

  followTransport();
  const unwrap = wrap(connection, '_dataRecv', (receive, data: Element, ...rest: unknown[]) => {
    followTransport();
    // On BOSH this is a request, which has no stanzas until the transport has read it.
    return receive(transport!._reqToData ? data : relayStanzas(data), ...rest);
  });
  const stop = () => {
    unwrap();
    unwrapTransport?.();
  };
  return { followTransport, stop };
}
