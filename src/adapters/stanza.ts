import { CLIENT } from '../protocol/core/namespaces.js';
import type { ConnectionAdapter } from '../source/core/adapter.js';
import type { Element } from '../xml/element.js';
import { requireMembers, wrap } from './core/internals.js';
import { type AdapterOptions, convert, relayAdapter, type StanzaHead } from './core/relay.js';

/** The key of the raw XML on an incoming stanza's JSON, which lacks what StanzaJS does not know. */
const RECEIVED_XML = Symbol.for('xmpp-elements.xml');

/** A stanza as StanzaJS holds it. */
interface Json extends Omit<StanzaHead, 'name'> {
  error?: { condition?: string };
  [RECEIVED_XML]?: string;
}

interface Xml {
  toString(): string;
}

type XmlClass = new (name: string, attributes: object, children: unknown[]) => Xml;

/** What the adapter uses of a StanzaJS `Agent`. */
interface StanzaAgent {
  jid: string;
  config?: { server?: string };
  sessionStarted: boolean;
  transport?: { hasStream?: boolean };
  stanzas: {
    define(definition: object): void;
    import(xml: Xml): object | undefined;
    export(kind: string, json: object): Xml | undefined;
  };
  emit(...args: never[]): unknown;
  send(kind: 'iq' | 'message' | 'presence', json: object): Promise<void>;
}

/** A StanzaJS field that carries a stanza's raw XML through the JSON, in both directions. */
const verbatimXml = {
  importer(xml: Xml, { data, path }: { data: object; path: string }) {
    // StanzaJS emits the message inside a carbon as if it had come by itself.
    if (path.split('.').length > 2) return;
    Object.defineProperty(data, RECEIVED_XML, { value: xml.toString() });
  },
  exporter(xml: Xml, text: string) {
    xml.toString = () => text;
  },
};

const REQUIRED_MEMBERS = ['emit', 'send', 'stanzas.define', 'stanzas.import', 'stanzas.export'];

/** Connects a source to a StanzaJS client, before or after it has signed in. */
export function stanzaAdapter(agent: StanzaAgent, options: AdapterOptions = {}): ConnectionAdapter {
  requireMembers('stanzaAdapter', 'StanzaJS 12.22', agent, REQUIRED_MEMBERS);
  const { stanzas } = agent;
  for (const element of ['iq', 'message', 'presence']) {
    stanzas.define({ namespace: CLIENT, element, type: CLIENT, fields: { verbatimXml } });
  }
  const XmlElement = stanzas.export('iq', {})!.constructor as XmlClass;

  /** The JSON has the usual fields too, for the host's listeners to `message:sent` and the like. */
  function toJson(stanza: Element) {
    const xml = convert<Xml>(stanza, (...parts) => new XmlElement(...parts));
    return { ...stanzas.import(xml), verbatimXml: xml.toString() };
  }

  return relayAdapter({
    presences: options.presences,
    isOpen: () => !!agent.transport?.hasStream,
    server: () => agent.config?.server,
    write: (stanza) => agent.send(stanza.name as 'iq', toJson(stanza)),
    hook(relay) {
      const undos = [
        // A wrapper of `emit` runs before StanzaJS's own listeners, which answer requests.
        wrap(agent, 'emit', (emit, name: string, ...args: (Json | undefined)[]) => {
          const xml = args[0]?.[RECEIVED_XML];
          if (xml || name === 'features') relay.incoming({ ...args[0], name }, xml ?? '');
          if (name === 'session:started') relay.online(agent.jid, false);
          if (name === 'stream:management:resumed') relay.online(agent.jid, true);
          if (name === 'disconnected') relay.offline();
          return emit(name, ...args);
        }),
        wrap(agent, 'send', async (send, name: string, json: Json, isReplay?: boolean) => {
          const isRefusal = json.error?.condition === 'service-unavailable';
          const read = () => stanzas.export(name, json)!.toString();
          const replacement = isReplay
            ? undefined
            : relay.outgoing({ ...json, name }, isRefusal, read);
          if (replacement !== null)
            await send(name, replacement ? toJson(replacement) : json, isReplay);
        }),
      ];
      if (agent.sessionStarted) relay.alreadyOnline(agent.jid);
      return undos;
    },
  });
}
