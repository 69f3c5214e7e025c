import type { Element as XmlElement } from '../protocol/xml.js';
import type { ConnectionAdapter } from '../source/adapter.js';
import { convert, type Head, relayAdapter } from './relay.js';
import { wrap } from './wrap.js';

const [CONNECTED, DISCONNECTED, ATTACHED] = [5, 6, 8];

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
}

function headOf(stanza: Element): Head {
  const [id, type, to] = ['id', 'type', 'to'].map((name) => stanza.getAttribute(name));
  return { name: stanza.nodeName, id, type, to };
}

/** As Strophe builds its own: in no namespace, with `xmlns` as a plain attribute. */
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

/** Connects a source to a Strophe.js connection, before or after it has signed in. */
export function stropheAdapter(connection: StropheConnection): ConnectionAdapter {
  // BOSH compares requests by identity, and stalls behind a reactive proxy. A descriptor sees past.
  const transport = Object.getOwnPropertyDescriptor(connection, '_proto')!.value as Transport;
  connection = transport._conn;
  // `connected` is still true while Strophe reports the disconnection.
  let isClosing = false;

  return relayAdapter({
    isOpen: () => connection.connected && !isClosing,
    write: (stanza) => connection.send(toDom(stanza)),
    hook(relay) {
      function hear(wrapper: Element | undefined) {
        for (const stanza of Array.from(wrapper?.childNodes ?? []) as Element[]) {
          if (stanza.tagName) relay.incoming(headOf(stanza), stanza);
        }
        return wrapper;
      }

      /** The stanza as it should go out, or none. */
      function filter(input: Sendable | null): unknown[] {
        const stanza = input && 'tree' in input ? input.tree() : input;
        // What is no stanza is for Strophe to judge.
        if (!stanza?.tagName) return [input];
        const isRefusal = stanza.getElementsByTagName('service-unavailable').length > 0;
        const replacement = relay.outgoing(headOf(stanza), isRefusal, () => stanza);
        return replacement === null ? [] : [replacement ? toDom(replacement) : input];
      }

      const undos = [
        // A host may overwrite `xmlInput`, and a handler would turn off Strophe's own refusals.
        transport._reqToData
          ? wrap(transport as Required<Transport>, '_reqToData', (read, request: unknown) =>
              hear(read(request) as Element | undefined),
            )
          : wrap(connection, '_dataRecv', (take, wrapper: Element, ...rest: unknown[]) =>
              take(hear(wrapper), ...rest),
            ),
        wrap(connection, '_changeConnectStatus', (report, status: number, ...rest: unknown[]) => {
          if (status === CONNECTED || status === ATTACHED) {
            relay.online(connection.jid, connection.hasResumed?.() ?? false);
          }
          isClosing = status === DISCONNECTED;
          if (isClosing) relay.offline();
          report(status, ...rest);
          isClosing = false;
        }),
        wrap(connection, 'send', (send, input: unknown) => {
          const stanzas = ([input].flat() as Sendable[]).flatMap(filter);
          // The host's own wrapper may expect the shape that the host sends.
          if (stanzas.length) send(Array.isArray(input) ? stanzas : stanzas[0]);
        }),
      ];
      if (connection.authenticated) relay.online(connection.jid, false);
      return undos;
    },
  });
}
