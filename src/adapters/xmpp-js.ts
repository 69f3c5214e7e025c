import type { ConnectionAdapter } from '../source/core/adapter.js';
import type { Undo } from '../utils/watchers.js';
import type { Element } from '../xml/element.js';
import { requireMembers, wrap } from './core/internals.js';
import { type AdapterOptions, relayAdapter, type StanzaHead } from './core/relay.js';

interface Emitter {
  emit(...args: never[]): unknown;
}

/** What the adapter uses of a client from `@xmpp/client`. */
interface XmppJsClient extends Emitter {
  status: string;
  options?: { domain?: string };
  jid?: { toString(): string } | null;
  streamManagement?: object | null;
  send(stanza: Element): Promise<void>;
  sendMany?(stanzas: Element[]): Promise<void>;
}

const STREAM_MANAGEMENT = 'urn:xmpp:sm:3';

const headOf = ({ name, attrs }: Element): StanzaHead => ({ ...attrs, name });

/** Connects a source to an xmpp.js client, before or after it has signed in. */
export function xmppJsAdapter(
  client: XmppJsClient,
  options: AdapterOptions = {},
): ConnectionAdapter {
  requireMembers('xmppJsAdapter', '@xmpp/client 0.13 and 0.14', client, ['emit', 'send', 'status']);
  return relayAdapter({
    presences: options.presences,
    isOpen: () => client.status === 'open' || client.status === 'online',
    server: () => client.options?.domain,
    write: (stanza) => client.send(stanza),
    hook(relay) {
      const online = (resumed: boolean) => relay.online(client.jid!.toString(), resumed);

      /** Returns the stanza as it should be sent, or an empty list to drop it. */
      function filter(stanza: Element): Element[] {
        const isRefusal = !!stanza.getChild('error')?.getChild('service-unavailable');
        const replacement = relay.outgoing(headOf(stanza), isRefusal, () => stanza);
        return replacement === null ? [] : [replacement ?? stanza];
      }

      const undos = [
        // A wrapper of `emit` runs before the host's listeners, which may send presence or a reply.
        wrap(client, 'emit', (emit, event: string, ...args: Element[]) => {
          if (event === 'element') relay.incoming(headOf(args[0]!), args[0]!);
          if (event === 'online') online(false);
          if (event === 'disconnect') relay.offline();
          return emit(event, ...args);
        }),
        wrap(client, 'send', (send, stanza: Element, ...rest: unknown[]) => {
          const [kept] = filter(stanza);
          return kept ? send(kept, ...rest) : Promise.resolve();
        }),
        watchResumption(client, () => online(true)),
      ];
      if (client.sendMany) {
        const undo = wrap(client as Required<XmppJsClient>, 'sendMany', (send, all: Element[]) =>
          send([...all].flatMap(filter)),
        );
        undos.push(undo);
      }
      if (client.status === 'online') relay.alreadyOnline(client.jid!.toString());
      return undos;
    },
  });
}

/** A resumed client emits no `online`. */
function watchResumption(client: XmppJsClient, resumed: () => void): Undo {
  const management = client.streamManagement as Partial<Emitter> | undefined;
  if (management?.emit) {
    return wrap(management as Emitter, 'emit', (emit, ...args) => {
      if (args[0] === 'resumed') resumed();
      return emit(...args);
    });
  }
  // Version 0.13 has no `resumed` event. It sets its status just after the server's `<resumed>`.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const unwrap = wrap(client, 'emit', (emit, event: string, ...args: Element[]) => {
    if (event === 'nonza' && args[0]!.is('resumed', STREAM_MANAGEMENT))
      timer = setTimeout(() => client.status === 'online' && resumed());
    return emit(event, ...args);
  });
  return () => {
    clearTimeout(timer);
    unwrap();
  };
}
