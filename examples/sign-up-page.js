// sign-up-page.js
import { client } from '@xmpp/client';
import { XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';

/** Shows a server's sign-up form in an `<xmpp-data-form>`, then signs in to the new account. */
export function signUp(form, { service, domain }) {
  const xmpp = client({ service, domain, credentials });
  const source = (form.source = new XmppSource(xmppJsAdapter(xmpp)));

  let fields;
  const valueOf = (name) => fields.getChildByAttr('var', name).getChildText('value');
  form.addEventListener('xmpp-submit', ({ detail }) => (fields = detail.form));
  const registered = new Promise((resolve) => form.addEventListener('xmpp-submitted', resolve));

  // The server may close the stream while the user types. xmpp.js then opens another.
  let streams = 0;
  async function credentials(authenticate, [mechanism]) {
    const stream = ++streams;
    form.stanza ??= await source.request('<iq type="get"><query xmlns="jabber:iq:register"/></iq>');
    await registered;
    if (stream !== streams) return;
    await authenticate({ username: valueOf('username'), password: valueOf('password') }, mechanism);
  }

  xmpp.on('error', console.warn);
  xmpp.start().catch(console.warn);
  return { xmpp, source };
}
