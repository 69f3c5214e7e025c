// Tests unusual ways to use a client library, beyond those in adapters.test.js.
import { expect } from 'chai';
import { $pres, Strophe } from 'strophe.js';
import { xmppJsAdapter } from '../../src/adapters/xmpp-js.js';
import { ContentCache, XmppSource } from '../../src/source/index.js';
import { serverIdle, signIn } from './account.js';
import { afterTest, cutSocket, parse, sent, until } from './helpers.js';
import { oldXmppJsClient, stropheHost } from './hosts.js';
import { hashOf, picture, useServer } from './remote.js';

const WORKER = '/node_modules/strophe.js/dist/shared-connection-worker.js';
const { signal } = new AbortController();

describe('a host', () => {
  const server = useServer('Prosody');

  function openSource(adapter) {
    const source = new XmppSource(adapter, { cache: new ContentCache() });
    afterTest(() => source.dispose());
    return source;
  }
  async function loadsAnAvatar(source) {
    const blob = await source.resolveAvatar({ jid: server.pictured, signal });
    expect(await hashOf(blob)).to.equal((await picture('pictured')).hash);
  }
  async function onlineContact() {
    const contact = await signIn(server, server.friend);
    await contact.send('<presence/>');
    return contact;
  }

  it('on xmpp.js 0.13 goes on after a resumption, and gets its client back as it was', async () => {
    const client = oldXmppJsClient(server, server.me);
    const members = () => [client.emit, client.send, client.streamManagement.emit];
    const before = members();
    const source = openSource(xmppJsAdapter(client));
    await client.start();
    await until(() => client.streamManagement.id);
    cutSocket();
    await until(() => !source.jid);
    await until(() => source.jid);
    expect(sent('resume')).to.have.length(1);
    await loadsAnAvatar(source);
    source.dispose();
    expect(members()).to.eql(before);
  });

  for (const [from, to] of [
    ['url', 'boshUrl'],
    ['boshUrl', 'url'],
  ]) {
    it(`on Strophe may change its transport from ${from} to ${to}`, async () => {
      const host = stropheHost({ ...server, url: server[from] }, server.me, {
        enableStreamManagement: false,
      });
      const source = openSource(host.adapter());
      await host.connect();
      await host.disconnect();
      host.client.service = server[to];
      host.client.setProtocol();
      await host.connect();
      await loadsAnAvatar(source);
    });
  }

  it('on Strophe that counts its stanzas itself sees each one, as it is on the wire', async () => {
    const contact = await onlineContact();
    const host = stropheHost(server, server.me, { enableStreamManagement: false });
    const counted = [];
    function send(stanza) {
      host.client.send(stanza);
      counted.push(Strophe.serialize(stanza));
    }
    await host.connect();
    const before = sent('iq, presence').length;
    const source = openSource(host.adapter(undefined, { send }));
    await loadsAnAvatar(source);
    send($pres().tree());
    const cid = await source.share(new Blob(['tea']));
    const ask = (cid) => contact.ask(source.jid, `<data xmlns="urn:xmpp:bob" cid="${cid}"/>`);
    expect((await ask(cid)).textContent).to.equal(btoa('tea'));
    expect((await ask('unknown')).querySelector('item-not-found')).to.not.equal(null);

    // The host has a handler that answers too, first at once and then late.
    for (const wait of [(reply) => reply(), (reply) => setTimeout(reply, 20)]) {
      const refuse = (iq) =>
        `<iq xmlns="jabber:client" type="error" id="${iq.id}" to="${iq.getAttribute('from')}"/>`;
      const replied = new Promise((resolve) =>
        host.client.addHandler(
          (iq) => void wait(() => resolve(send(parse(refuse(iq))))),
          'urn:xmpp:bob',
        ),
      );
      expect((await ask(cid)).textContent).to.equal(btoa('tea'));
      await replied;
    }

    host.client.flush();
    // The rest are the contact's requests.
    const onWire = sent('iq, presence').filter((frame) => !frame.matches('[to$="/web"]'));
    expect(onWire.slice(before).map(({ outerHTML }) => outerHTML)).to.eql(
      counted.map((text) => parse(text).outerHTML),
    );
    expect(counted.find((text) => text.startsWith('<presence'))).to.contain('vcard-temp:x:update');
  });

  it("on Strophe's shared worker serves what any tab has shared", async () => {
    const peer = await signIn(server, server.friend);
    const options = { worker: WORKER, enableStreamManagement: false };
    const [first, second] = [0, 1].map(() => stropheHost(server, server.me, options));
    const sources = [first, second].map((tab) => openSource(tab.adapter()));
    await first.connect();
    second.resume();
    await until(() => second.client.authenticated);
    for (const [index, source] of sources.entries()) {
      const { blob, hash } = await picture(`tab ${index}`);
      const cid = await source.share(blob);
      const reply = await peer.ask(source.jid, `<data xmlns="urn:xmpp:bob" cid="${cid}"/>`);
      expect(reply.getAttribute('type')).to.equal('result');
      expect(await hashOf(reply.textContent)).to.equal(hash);
    }
  });

  it("on Strophe's shared worker keeps the status that another tab has set", async () => {
    const contact = await onlineContact();
    await contact.join(server.room, 'mum');
    const options = { worker: WORKER, enableStreamManagement: false };
    const [first, second] = [0, 1].map(() => stropheHost(server, server.me, options));
    const source = openSource(first.adapter());
    await first.connect();
    const occupant = `${server.room}/me`;
    first.client.send($pres());
    first.client.send($pres({ to: occupant }).c('x', { xmlns: Strophe.NS.MUC }));
    await contact.receives(`presence[from="${occupant}"]`);

    openSource(second.adapter());
    second.resume();
    await until(() => second.client.authenticated);
    for (const to of [undefined, occupant]) second.client.send($pres({ to }).c('show').t('dnd'));
    await contact.receives(`presence[from="${occupant}"]:has(show)`);

    const hash = await source.publishAvatar((await picture('a')).blob);
    for (const from of [source.jid, occupant]) {
      const latest = () => contact.all(`presence[from="${from}"]`).at(-1);
      await until(() => latest().querySelector('photo')?.textContent === hash);
      expect(latest().querySelector('show').textContent).to.equal('dnd');
    }
    await serverIdle(server, source, contact);
    expect(contact.all(`presence[from="${source.jid}"]`).length).to.be.below(8);
  });
});
