// Signs in, and joins the tags to the connection.
import { client } from '@xmpp/client';
import { provideSource, XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';
import { Account } from './account.js';
import { showApp } from './view.js';

const asBytes = (text) => String.fromCharCode(...new TextEncoder().encode(text));

/** In a browser xmpp.js has only PLAIN, which it encodes as Latin-1. Servers read it as UTF-8. */
const credentialsOf = (username, password) => (authenticate, mechanisms, fast, xmpp) => {
  if (!xmpp.isSecure()) throw new Error('The connection is not encrypted.');
  return authenticate({ username: asBytes(username), password: asBytes(password) }, 'PLAIN');
};

async function signIn({ address, password, service }) {
  const [username, domain] = address.split('@');
  const xmpp = client({ service, domain, credentials: credentialsOf(username, password) });
  const source = new XmppSource(xmppJsAdapter(xmpp), {
    // Without this, the server does not tell us when a contact changes their picture.
    disco: true,
    // A sticker can be fetched only while its sender is online, so it is kept for the next visit.
    persist: true,
    // A web host learns the user's IP address, so only contacts' files load without a question.
    policy: ({ url, from }) => (!url || account.trusts(from) ? 'allow' : 'ask'),
  });
  const account = new Account(xmpp, source);

  try {
    await xmpp.start();
  } catch (error) {
    source.dispose();
    account.signOut();
    throw error;
  }
  provideSource(document.body, source);
  // Otherwise the server keeps the session for minutes, and contacts see the user as online.
  addEventListener('pagehide', () => xmpp.stop().catch(() => {}));
  addEventListener('pageshow', ({ persisted }) => persisted && location.reload());
  return account;
}

function explain(error, { address, service }) {
  if (error.condition === 'not-authorized') return 'The address or the password is wrong.';
  if (error.condition === 'host-unknown') return `This server has no accounts like ${address}.`;
  if (error.condition) return `The server refused: ${error.text || error.condition}`;
  return `No XMPP server answers at ${service}`;
}

const form = document.querySelector('#welcome form');
const [button, problem] = [form.querySelector('button'), form.querySelector('.problem')];

form.addEventListener('submit', async () => {
  if (button.ariaDisabled) return;
  const fields = Object.fromEntries(new FormData(form));
  Object.assign(button, { ariaDisabled: 'true', textContent: 'Signing in…' });
  problem.textContent = '';
  const account = await signIn(fields).catch((error) => {
    problem.textContent = explain(error, fields);
    Object.assign(button, { ariaDisabled: null, textContent: 'Sign in' });
  });
  if (!account) return;
  document.querySelector('#welcome').remove();
  showApp(account, document.querySelector('#app'), document.querySelector('xmpp-launch-handler'));
});
