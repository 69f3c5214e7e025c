import { client } from '@xmpp/client';
import { XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';

/** Lets a visitor register through a handler. Resolves to their client, once they are signed in. */
export async function acceptInvitation(handler, service) {
  const { detail } = await new Promise((done) => handler.addEventListener('xmpp-connect', done));

  let fields, isRegistered, goOn;
  const valueOf = (name) => fields.getChildByAttr('var', name).getChildText('value');
  handler.addEventListener('xmpp-submit', (event) => (fields = event.detail.form));
  handler.addEventListener('xmpp-done', () => {
    isRegistered = true;
    goOn();
  });

  async function credentials(authenticate, [mechanism]) {
    // If the server closes the stream while the user types, only the next stream goes on.
    if (!isRegistered) await new Promise((resolve) => (goOn = resolve));
    await authenticate({ username: valueOf('username'), password: valueOf('password') }, mechanism);
  }

  const xmpp = client({ service, domain: detail.server, credentials });
  handler.source = new XmppSource(xmppJsAdapter(xmpp));
  xmpp.on('error', console.warn);
  xmpp.start().catch(console.warn);
  await new Promise((resolve) => xmpp.once('online', resolve));
  return xmpp;
}
