import { expect } from 'chai';
import { sent, until } from './helpers.js';
import { alertIn, createPage, fill, openPage, press, shownBy } from './page.js';
import { useServer } from './remote.js';

const isChallenge = (stanza) => stanza.is('message') && stanza.getChild('captcha');

describe('CAPTCHAs on ejabberd', () => {
  const server = useServer('ejabberd');

  it('XEP-0077 §3.1: creates an account before sign-in, after a wrong answer', async () => {
    const jid = `newcomer@${server.domain}`;
    const page = createPage(server, { jid });
    await page.signIn(async () => {
      const request = '<iq type="get"><query xmlns="jabber:iq:register"/></iq>';
      const form = page.add('xmpp-data-form', { stanza: await page.source.request(request) });
      const firstPicture = await until(() => shownBy(form));
      await fill(form, { username: 'newcomer', password: server.password, ocr: 'wrong' });
      await press(form, 'submit');
      await alertIn(form, 'The answer was wrong');

      await until(async () => ![undefined, firstPicture].includes(await shownBy(form)));
      await fill(form, { ocr: await server.captchaAnswer() });
      await press(form, 'submit');
      await until(() => form.state === 'submitted');
    });
    expect(page.source.jid).to.equal(`${jid}/web`);
    // Before sign-in, a request for the picture would close the stream.
    expect(sent('iq:has(data)')).to.deep.equal([]);
  });

  it('XEP-0158 §3.1.3–3.1.4: enters a protected room, after a wrong answer', async () => {
    const page = await openPage(server);
    const form = page.add('xmpp-data-form');
    let lastPicture;
    async function answerNextChallenge(answer) {
      await page.join(server.captchaRoom);
      form.stanza = await page.next(isChallenge);
      await until(async () => ![undefined, lastPicture].includes(await shownBy(form)));
      lastPicture = await shownBy(form);
      await fill(form, { ocr: answer ?? (await server.captchaAnswer()) });
      await press(form, 'submit');
    }

    await answerNextChallenge('wrong');
    await alertIn(form, 'The answer was wrong');
    await answerNextChallenge();
    await page.joined(server.captchaRoom);
    await until(() => form.state === 'submitted');
    expect(sent('iq[type=set]:has(captcha)')).to.have.length(2);
  });

  it('XEP-0045 §7.2: enters a protected room from a link, after a wrong answer', async () => {
    const page = await openPage(server);
    const handler = page.add('xmpp-launch-handler');
    await handler.open(`xmpp:${server.captchaRoom}?join`);
    await fill(handler, { nick: 'ada' });
    async function join(answer) {
      await press(handler, 'submit');
      await until(() => shownBy(handler));
      await fill(handler, { ocr: answer ?? (await server.captchaAnswer()) });
      await press(handler, 'submit');
    }

    await join('wrong');
    await alertIn(handler, 'The answer was wrong');
    await join();
    const self = await page.joined(server.captchaRoom, 'ada');
    expect(`${self}`).to.contain('110');
  });
});
