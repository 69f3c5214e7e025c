// Runs the examples of docs/connecting.md.
import { expect } from 'chai';
import { Strophe } from 'strophe.js';
import { afterTest, sent, until } from './helpers.js';
import { appears, fill, press, shownBy, shows } from './page.js';
import { picture, useServer } from './remote.js';

const LIBRARIES = ['xmpp.js', 'Strophe.js', 'StanzaJS'];

Strophe.setLogLevel(Strophe.LogLevel.FATAL);

describe('docs/connecting.md', () => {
  const server = useServer('ejabberd');

  async function run(number) {
    const { url, domain, me } = server;
    const query = new URLSearchParams({ url, domain, user: me.split('@')[0] });
    const { source, client } = await import(`./connecting/${number}.js?${query}`);
    afterTest(async () => {
      // The socket of xmpp.js may report an error after it has stopped, which would fail the next test.
      if (client.stop) client.off('error', console.error).on('error', () => {});
      await (client.stop?.() ?? client.disconnect());
      await until(() => !source.jid);
      source.dispose();
    });
    await until(() => source.jid);
    return source;
  }

  LIBRARIES.forEach((library, index) => {
    it(`shows an avatar with ${library}`, async () => {
      const source = await run(index);
      // The page's cache would spare the later examples the request.
      await source.clear();
      const avatar = document.body.appendChild(document.createElement('xmpp-avatar'));
      afterTest(() => avatar.remove());
      avatar.jid = server.pictured;
      await shows(avatar, (await picture('pictured')).hash);
      expect(sent(`iq[to="${server.pictured}"]`)).to.have.length(1);
    });
  });

  // The sign-up with xmpp.js is in docs/forms.md.
  LIBRARIES.slice(1).forEach((library, index) => {
    it(`signs up with ${library}`, async () => {
      const signedIn = run(LIBRARIES.length + index);
      const form = await appears(document, 'xmpp-data-form');
      await until(() => shownBy(form));
      const username = `newcomer${index}`;
      await fill(form, { username, password: 'chosen', ocr: await server.captchaAnswer() });
      await press(form, 'submit');
      expect((await signedIn).jid).to.match(new RegExp(`^${username}@${server.domain}/`));
    });
  });

  it("lists the source's features in the host's own discovery", async () => {
    const peer = await server.peer(server.friend);
    const source = await run(LIBRARIES.indexOf('StanzaJS'));
    await peer.receives(`presence[from="${source.jid}"]:has(c)`);
    const info = await peer.ask(
      source.jid,
      '<query xmlns="http://jabber.org/protocol/disco#info"/>',
    );
    const features = Array.from(info.querySelectorAll('feature'), (f) => f.getAttribute('var'));
    expect(features).to.include.members(source.features);
  });
});
