// connection.js
import { client, xml } from '@xmpp/client';
import { provideSource, XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';

export const xmpp = client({
  service: 'ws://127.0.0.1:5280/xmpp-websocket',
  domain: 'localhost',
  username: 'me',
  password: 'secret',
});
export const source = new XmppSource(xmppJsAdapter(xmpp), { disco: true });
provideSource(document.body, source);

xmpp.on('error', console.error);
xmpp.on('online', () => xmpp.send(xml('presence')));
xmpp.start().catch(console.error);
