// sign-up-page.js
import { client } from '@xmpp/client';
import { XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';

const GET_FORM = '<iq type="get"><query xmlns="jabber:iq:register"/></iq>';

/** Shows a server's sign-up form in an `<xmpp-data-form>`, then signs in to the new account. */
export function signUp(form, { service, domain }, say = console.warn) {
  const xmpp = client({ service, domain, credentials });
  const source = (form.source = new XmppSource(xmppJsAdapter(xmpp)));

  let fields, goOn;
  const valueOf = (name) => fields.getChildByAttr('var', name).getChildText('value');
  form.addEventListener('xmpp-submit', ({ detail }) => (fields = detail.form));
  form.addEventListener('xmpp-submitted', () => goOn());

  async function credentials(authenticate, [mechanism]) {
    try {
      form.stanza ??= await source.request(GET_FORM);
      say('');
    } catch {
      say(`${domain} takes no sign-ups.`);
    }
    // If the server closes the stream while the user types, only the next stream goes on.
    if (form.state !== 'submitted') await new Promise((resolve) => (goOn = resolve));
    await authenticate({ username: valueOf('username'), password: valueOf('password') }, mechanism);
  }

  xmpp.on('error', console.warn);
  xmpp.start().catch(() => goOn ?? say(`${domain} cannot be reached. This page keeps trying.`));
  return { xmpp, source };
}
