import { expect } from 'chai';
import { acceptInvitation } from '../../examples/invitation.js';
import { ContentCache, XmppSource } from '../../src/index.js';
import { signIn } from './account.js';
import { afterTest, cutSocket, loseFrame, sent, until } from './helpers.js';
import { stanzaHost, stropheHost, xmppJsHost } from './hosts.js';
import { appears, createPage, fill, find, openPage, press, shownBy, tabTo } from './page.js';
import { SERVERS, useServer } from './remote.js';

const reaches = (tag, state) => until(() => tag.state === state, `the state ${state}`);
const noteIn = (tag, words) =>
  until(() => find(tag, '[part~=note]')?.textContent.includes(words), `the note "${words}"`);
const namesIn = (tag) =>
  Array.from(tag.shadowRoot.querySelectorAll('[part=command]'), (one) => one.textContent.trim());

for (const name of SERVERS) {
  describe(`commands on ${name}`, () => {
    const server = useServer(name, { accounts: { admin: {} } });

    it('lists what a user may run, and runs one only on a press', async () => {
      const tag = (await openPage(server)).add('xmpp-command', { jid: server.domain });
      await reaches(tag, 'loaded');
      expect(namesIn(tag).join()).not.to.contain('Add User');
      expect(sent('iq:has(command)')).to.eql([]);
      await tabTo('[part=command]', { text: name === 'Prosody' ? 'uptime' : 'Ping', keys: '\n' });
      await noteIn(tag, name === 'Prosody' ? 'running' : 'Pong');
      expect([tag.state, sent('iq:has(command)').length]).to.eql(['completed', 1]);
    });

    it("says why a user may not run an admin's command", async () => {
      const node = 'http://jabber.org/protocol/admin#add-user';
      const tag = (await openPage(server)).add('xmpp-command', { jid: server.domain, node });
      await press(tag, 'command');
      await appears(tag, '[part~=error]');
      expect(tag.error.code).to.equal('forbidden');
    });

    it('lets an admin add a user, by the keyboard alone', async () => {
      const page = await openPage(server, { jid: `admin@${server.domain}` });
      const tag = page.add('xmpp-command', { jid: server.domain });
      const jid = `added@${server.domain}`;
      await tabTo('[part=command]', { text: 'Add User', keys: '\n' });
      await appears(tag, '[name=accountjid]');
      await tabTo('[name=accountjid]', { keys: jid });
      await tabTo('[name=password]', { keys: server.password });
      await tabTo('[name=password-verify]', { keys: `${server.password}\n` });
      await reaches(tag, 'completed');
      expect(tag.matches(':focus-within')).to.equal(true);
      await signIn(server, jid);
    });

    it("does not show one server's sign-up form under the name of another", async () => {
      const page = createPage(server);
      await page.signIn(async () => {
        const handler = page.add('xmpp-launch-handler');
        const asked = new Promise((resolve) => handler.addEventListener('xmpp-connect', resolve));
        await handler.open('xmpp:elsewhere.localhost?register;preauth=hush');
        expect((await asked).detail.server).to.equal('elsewhere.localhost');
        expect([find(handler, 'input'), sent('iq')]).to.eql([undefined, []]);
        handler.remove();
      });
    });
  });
}

describe('commands on a Prosody that takes newcomers by invitation', () => {
  const config = 'allow_registration = false; registration_invite_only = true';
  const server = useServer('Prosody', { hasCommands: true, config });

  it('goes back and forth through steps, one of which has a picture', async () => {
    const page = await openPage(server);
    const tag = page.add('xmpp-command', { jid: server.domain, node: 'order-tea' });
    await press(tag, 'command');
    await appears(tag, 'select');
    await tabTo('select', { keys: 'M' });
    await press(tag, 'next');
    await until(() => shownBy(tag));
    await press(tag, 'prev');
    expect((await appears(tag, 'select')).selectedOptions[0].textContent).to.contain('Mint');
    await press(tag, 'next');
    await fill(tag, { code: '1\n' });
    await noteIn(tag, 'no such table');
    await fill(tag, { code: '4711\n' });
    await noteIn(tag, 'Order 1, Mint');
  });

  [xmppJsHost, stropheHost, stanzaHost].forEach((createHost, index) => {
    it(`runs a step once, though ${createHost.name} loses it and resumes`, async () => {
      const host = createHost(server, server.me);
      const source = new XmppSource(host.adapter(), { cache: new ContentCache() });
      const tag = document.body.appendChild(document.createElement('xmpp-command'));
      afterTest(() => {
        tag.remove();
        source.dispose();
      });
      Object.assign(tag, { source, jid: server.domain, node: 'order-tea' });
      await host.connect();
      await press(tag, 'command');
      await press(tag, 'next');
      await fill(tag, { code: '4711' });
      loseFrame('iq:has(command)');
      await press(tag, 'complete');
      await until(() => !source.jid);
      expect(tag.state).to.equal('submitting');
      await host.resume();
      await noteIn(tag, `Order ${index + 2}, Assam`);
    });
  });

  it('makes an invitation with which a visitor registers and signs in, by the keyboard alone', async () => {
    const page = await openPage(server);
    const tag = page.add('xmpp-command', { jid: server.domain });
    await tabTo('[part=command]', { text: 'contact invite', keys: '\n' });
    await reaches(tag, 'completed');
    const { shadowRoot } = await appears(tag, 'xmpp-data-form');
    const [link] = await until(() => /xmpp:\S+/.exec(shadowRoot.textContent));
    page.root.remove();

    const handler = document.body.appendChild(document.createElement('xmpp-launch-handler'));
    afterTest(() => handler.remove());
    const accepted = acceptInvitation(handler, server.url);
    await handler.open(link);
    await appears(handler, '[name=username]');
    await tabTo('[name=username]', { keys: 'visitor' });
    // The token counts for one stream, and the server may close that while the visitor types.
    let changes = 0;
    handler.source.watchConnection(() => changes++);
    cutSocket();
    await until(() => sent('open').length === 4 && changes > 1);
    await tabTo('[name=password]', { keys: 'chosen\n' });
    const xmpp = await accepted;
    afterTest(() => xmpp.stop());
    expect(`${xmpp.jid.bare()}`).to.equal(`visitor@${server.domain}`);
    const roster = await handler.source.request(
      '<iq type="get"><query xmlns="jabber:iq:roster"/></iq>',
    );
    expect(`${roster}`).to.contain(server.me);
  });
});
