// Runs the sign-up example of docs/forms.md.
import { expect } from 'chai';
import { signUp } from '../../examples/sign-up-page.js';
import { afterTest, cutSocket, until } from './helpers.js';
import { fill, press, shownBy } from './page.js';
import { useServer } from './remote.js';

describe('examples/sign-up-page.js', () => {
  const server = useServer('ejabberd');

  it('signs up and in, though the stream closes while the user types', async () => {
    const form = document.body.appendChild(document.createElement('xmpp-data-form'));
    const { xmpp, source } = signUp(form, { service: server.url, domain: server.domain });
    afterTest(async () => {
      form.remove();
      await xmpp.stop();
      source.dispose();
    });
    await until(() => shownBy(form));
    await fill(form, { username: 'slow', password: 'chosen', ocr: await server.captchaAnswer() });

    const reopened = new Promise((resolve) => xmpp.once('open', resolve));
    cutSocket();
    await reopened;
    await press(form, 'submit');
    expect(await until(() => source.jid)).to.contain(`slow@${server.domain}/`);
  });
});
