import { readStanza } from '../../src/xml/read-stanza.js';
import { ContentCache, XmppSource } from '../../src/source/index.js';
import { cleanUp } from './page.js';
import { until } from './wait.js';

export const ME = 'me@example.org/web';

export const errorXml = (condition, type = 'cancel') =>
  `<error type='${type}'><${condition} xmlns='urn:ietf:params:xml:ns:xmpp-stanzas'/></error>`;

/**
 * A source on a connection whose other end is the test. Unless `options` say otherwise, it is
 * online, has a cache of its own, and does not announce.
 */
export function connect({ online = true, ...options } = {}) {
  const taken = new Set();
  const reply = (iq, type, content) => {
    const from = iq.attrs.to ? `from="${iq.attrs.to}"` : '';
    wire.receive(`<${iq.name} type='${type}' id='${iq.attrs.id}' ${from}>${content}</${iq.name}>`);
  };
  const wire = {
    /** All that the source has sent, as @xmpp/xml elements. */
    sent: [],
    listener: undefined,
    /** Called with each stanza that is sent. */
    onSend: undefined,
    /** May answer a stanza, and return true to keep it out of `sent`. */
    serve: undefined,
    receive: (stanza) => wire.listener.receive(stanza),
    /** The next stanza that was sent and has not been taken yet. */
    async next() {
      const stanza = await until(() => wire.sent.find((sent) => !taken.has(sent)));
      taken.add(stanza);
      return stanza;
    },
    reply: (iq, content = '') => reply(iq, 'result', content),
    refuse: (stanza, condition, type) => reply(stanza, 'error', errorXml(condition, type)),
  };
  const adapter = {
    send(stanza) {
      // The stanza is serialized and parsed, as on a real connection.
      const sent = readStanza(stanza.toString());
      if (wire.serve?.(sent)) return;
      wire.sent.push(sent);
      wire.onSend?.(sent);
    },
    attach(listener) {
      wire.listener = listener;
      if (online) listener.online(ME);
      return () => (wire.listener = undefined);
    },
  };
  wire.source = new XmppSource(adapter, { cache: new ContentCache(), announce: false, ...options });
  cleanUp(() => wire.source.dispose());
  return wire;
}
