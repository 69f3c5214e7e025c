// Runs the sign-up example of docs/forms.md.
import { expect } from 'chai';
import { signUp } from '../../examples/sign-up-page.js';
import { afterTest, cutSocket, until } from './helpers.js';
import { fill, press, shownBy } from './page.js';
import { useServer } from './remote.js';

function openForm(options) {
  const form = document.body.appendChild(document.createElement('xmpp-data-form'));
  const said = [];
  const { xmpp, source } = signUp(form, options, (text) => said.push(text));
  afterTest(async () => {
    form.remove();
    xmpp.reconnect.stop();
    await xmpp.stop();
    source.dispose();
  });
  return { form, xmpp, source, said };
}

describe('examples/sign-up-page.js on a closed server', () => {
  const server = useServer('Prosody', { config: 'allow_registration = false' });

  it('says that it takes no sign-ups', async () => {
    const { said } = openForm({ service: server.url, domain: server.domain });
    await until(() => said.at(-1)?.includes('takes no sign-ups'));
  });

  it('says that it cannot be reached', async () => {
    await server.kill();
    const { said } = openForm({ service: server.url, domain: server.domain });
    await until(() => said.at(-1)?.includes('cannot be reached'));
  });
});

describe('examples/sign-up-page.js', () => {
  const server = useServer('ejabberd');

  it('signs up and in, though the stream closes while the user types', async () => {
    const { form, xmpp, source } = openForm({ service: server.url, domain: server.domain });
    await until(() => shownBy(form));
    await fill(form, { username: 'slow', password: 'chosen', ocr: await server.captchaAnswer() });

    const reopened = new Promise((resolve) => xmpp.once('open', resolve));
    cutSocket();
    await reopened;
    await press(form, 'submit');
    expect(await until(() => source.jid)).to.contain(`slow@${server.domain}/`);
  });
});
