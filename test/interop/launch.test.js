// The five use cases of XEP-0081, each from a click on a link to its effect on the other side.
import { expect } from 'chai';
import { sent, until } from './helpers.js';
import { alertIn, createPage, find, launch, openPage } from './page.js';
import { SERVERS, useServer } from './remote.js';

const REGISTER = '<query xmlns="jabber:iq:register"/>';
const textsIn = (stanza, ...names) => names.map((name) => stanza.querySelector(name)?.textContent);

for (const name of SERVERS) {
  describe(`launching on ${name}`, () => {
    const server = useServer(name);
    const openPageAndPeer = (jid) => Promise.all([openPage(server), server.peer(jid)]);

    it('XEP-0081 §2.1–2.2: sends a single message, only once the user confirms', async () => {
      const [page, peer] = await openPageAndPeer(server.friend);
      const { confirm, done } = await launch(page, { action: 'message', jid: server.friend });
      expect(sent('message')).to.deep.equal([]);
      await confirm({ subject: 'Tea', body: 'At five & no later' });
      const message = await peer.receives('message:has(body)');
      expect(textsIn(message, 'subject', 'body')).to.deep.equal(['Tea', 'At five & no later']);
      expect(message.getAttribute('type') ?? 'normal').to.equal('normal');
      expect(await done()).to.include({ action: 'message', jid: server.friend });
    });

    it('XEP-0081 §1–3: starts a chat offline, and sends what was typed after sign-in', async () => {
      const [page, peer] = [createPage(server), await server.peer(server.friend)];
      let wasConnectRequested;
      page.root.addEventListener('xmpp-connect', () => (wasConnectRequested = true));
      const { confirm, done } = await launch(page, { action: 'chat', jid: server.friend });
      await confirm({ body: 'Hello' });
      expect(wasConnectRequested).to.equal(true);
      await page.signIn();
      const message = await peer.receives('message[type=chat]');
      expect(textsIn(message, 'body')).to.deep.equal(['Hello']);
      await done();
    });

    it('XEP-0081 §2.3: adds a contact to the roster, and asks for a subscription', async () => {
      const [page, peer] = await openPageAndPeer(server.stranger);
      const href = `xmpp:${server.stranger}?roster;preauth=token`;
      const { confirm, done } = await launch(page, { href });
      await confirm({ name: 'Sam', group: 'Tea' });
      const request = await peer.receives(`presence[type=subscribe][from^="${server.me}"]`);
      expect(request.querySelector('preauth').getAttribute('token')).to.equal('token');
      await done();

      const device = await server.peer(server.me);
      const roster = await device.ask(null, '<query xmlns="jabber:iq:roster"/>');
      const item = roster.querySelector(`item[jid="${server.stranger}"]`);
      expect([item.getAttribute('name'), item.textContent]).to.deep.equal(['Sam', 'Tea']);
    });

    it('XEP-0081 §2.4, XEP-0045 §7.2.17: joins a room, after a nick that is taken', async () => {
      const [page, peer] = await openPageAndPeer(server.friend);
      await peer.call('join', server.room, 'sam');
      const { handler, confirm, done } = await launch(page, {
        action: 'groupchat',
        jid: server.room,
      });
      await confirm({ nick: 'sam' });
      await alertIn(handler, 'That nickname is taken');
      expect(find(handler, '[name=nick]').value).to.equal('sam');
      await confirm({ nick: 'ada' });
      await until(async () => (await peer.call('occupants', server.room)).includes('ada'));
      expect((await done()).params.nick).to.equal('ada');
    });

    it('XEP-0045 §10.1: makes a new room that others can enter', async () => {
      const [page, peer] = await openPageAndPeer(server.friend);
      const room = `new-${server.room}`;
      const { confirm, done } = await launch(page, { action: 'groupchat', jid: room });
      await confirm({ nick: 'ada' });
      await done();
      await peer.call('join', room, 'sam');
      expect(await peer.call('occupants', room)).to.have.members(['ada', 'sam']);
    });

    // Prosody registers a nick with one room, and ejabberd with the whole service.
    it('XEP-0081 §2.5: registers with a service', async () => {
      const service = name === 'Prosody' ? server.room : server.rooms;
      const [page, device] = await openPageAndPeer(server.me);
      const { confirm, done } = await launch(page, { action: 'register', jid: service });
      await confirm({ 'muc#register_roomnick': 'countess' });
      await done();
      const registration = await device.ask(service, REGISTER);
      expect(registration.querySelector('registered')).to.not.equal(null);
      expect(registration.textContent).to.contain('countess');
    });
  });
}

describe('invitations on Prosody', () => {
  const server = useServer('Prosody', {
    invitations: ['welcome'],
    // This is Debian's default, with which the server sends the fields only after a token.
    config: 'allow_registration = false; registration_invite_only = true',
  });

  it('XEP-0445 §3–4: makes an account before sign-in, with a good token only', async () => {
    const jid = `invited@${server.domain}`;
    const page = createPage(server, { jid });
    await page.signIn(async () => {
      const { password } = server;
      const refused = await launch(page, { href: `xmpp:${jid}?register;preauth=stale` });
      await alertIn(refused.handler, 'The invitation is not valid');
      page.root.replaceChildren();

      const { confirm, done } = await launch(page, {
        href: `xmpp:${jid}?register;preauth=welcome`,
      });
      await confirm({ password });
      await done();
    });
    expect(page.source.jid).to.equal(`${jid}/web`);
  });
});
