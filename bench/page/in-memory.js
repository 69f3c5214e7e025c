import '../../dist/elements/avatar/index.js';
import { ContentCache, provideSource, XmppSource } from '../../dist/source/index.js';
import { create } from './timing.js';

export const jidOf = (i) => `c${i}@localhost`;
export const avatar = (i) => create('xmpp-avatar', { jid: jidOf(i), name: `Contact ${i}` });

export const vCard = (from, base64, id = '') =>
  `<iq type='result' id='${id}' from='${from}'><vCard xmlns='vcard-temp'><PHOTO><BINVAL>${base64}</BINVAL></PHOTO></vCard></iq>`;

export const presence = (i, hash) =>
  `<presence from='${jidOf(i)}/desk'><x xmlns='vcard-temp:x:update'><photo>${hash}</photo></x></presence>`;

/** A source for the page, on a connection that ends in `send`. */
export function connect(send = () => {}, options = {}) {
  const connection = { cache: new ContentCache() };
  const attach = (listener) => {
    connection.receive = listener.receive;
    listener.online('me@localhost/web');
    return () => {};
  };
  connection.source = new XmppSource(
    { send, attach },
    { cache: connection.cache, announce: false, ...options },
  );
  provideSource(document.body, connection.source);
  return connection;
}
