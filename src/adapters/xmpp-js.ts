import type { Element } from '../protocol/xml.js';
import type { ConnectionAdapter } from '../source/adapter.js';
import { type Head, relayAdapter } from './relay.js';
import { wrap } from './wrap.js';

interface Emitter {
  emit(...args: never[]): unknown;
}

/** What the adapter uses of a client from `@xmpp/client`. */
interface XmppJsClient extends Emitter {
  status: string;
  jid?: { toString(): string } | null;
  streamManagement?: object | null;
  send(stanza: Element): Promise<void>;
  sendMany?(stanzas: Element[]): Promise<void>;
}

const headOf = ({ name, attrs }: Element): Head => ({ ...attrs, name });

/** Connects a source to an xmpp.js client, before or after it has signed in. */
export function xmppJsAdapter(client: XmppJsClient): ConnectionAdapter {
  return relayAdapter({
    isOpen: () => client.status === 'open' || client.status === 'online',
    write: (stanza) => client.send(stanza),
    hook(relay) {
      const online = (resumed: boolean) => relay.online(client.jid!.toString(), resumed);

      /** The stanza as it should go out, or none. */
      function filter(stanza: Element): Element[] {
        const isRefusal = !!stanza.getChild('error')?.getChild('service-unavailable');
        const replacement = relay.outgoing(headOf(stanza), isRefusal, () => stanza);
        return replacement === null ? [] : [replacement ?? stanza];
      }

      const undos = [
        // Unlike a listener, this runs before the host's, which may send presence or a reply.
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
        wrap(client as Required<XmppJsClient>, 'sendMany', (sendMany, stanzas: Element[]) =>
          sendMany([...stanzas].flatMap(filter)),
        ),
      ];
      if (client.streamManagement) {
        // A resumed client emits no `online`.
        const undo = wrap(client.streamManagement as Emitter, 'emit', (emit, ...args) => {
          if (args[0] === 'resumed') online(true);
          return emit(...args);
        });
        undos.push(undo);
      }
      if (client.status === 'online') online(false);
      return undos;
    },
  });
}
