import { expect } from 'chai';
import { failureOf, sent, until } from './helpers.js';
import { appears, openPage, press, shownBy, shows, showsInitials } from './page.js';
import { hashOf, picture, SERVERS, useServer } from './remote.js';

const VCARD = '<vCard xmlns="vcard-temp"/>';
const requestsTo = (jid) => sent(`iq[type=get][to="${jid}"]:has(vCard, pubsub)`);

/** The `<photo>` of the last presence that a peer has had from a JID. */
async function announcedTo(peer, from) {
  const presences = await peer.received(`presence[from="${from}"]`);
  return presences.at(-1)?.querySelector('photo')?.textContent;
}
const untilAnnounced = (peer, from, hash) =>
  until(async () => (await announcedTo(peer, from)) === hash, `${from} to announce "${hash}"`);

/** The hash in the page's last broadcast as it was sent, before a server could correct it. */
const advertised = () => sent('presence:not([to])').at(-1)?.querySelector('photo')?.textContent;

/** Resolves once the page has sent nothing but pings for five round trips. */
const untilQuiet = (page) =>
  until(async () => {
    const count = () => sent('presence, iq:not(:has(ping))').length;
    const before = count();
    for (let trip = 0; trip < 5; trip++) {
      await page.source.request('<iq type="get"><ping xmlns="urn:xmpp:ping"/></iq>');
    }
    return count() === before;
  }, 'silence');

for (const name of SERVERS) {
  describe(`avatars on ${name}`, () => {
    const server = useServer(name);
    let first, second;
    before(async () => ([first, second] = await Promise.all(['first', 'second'].map(picture))));

    it('XEP-0153 §2: shows an offline contact in twenty tags for one request', async () => {
      const page = await openPage(server);
      const tags = Array.from({ length: 20 }, () =>
        page.add('xmpp-avatar', { jid: server.pictured }),
      );
      const { hash } = await picture('pictured');
      for (const tag of tags) await shows(tag, hash);
      expect(requestsTo(server.pictured)).to.have.length(1);
    });

    it('shows initials for a contact with no picture', async () => {
      const page = await openPage(server);
      const tag = page.add('xmpp-avatar', { jid: server.friend, name: 'Ada Byron' });
      expect((await showsInitials(tag)).textContent).to.equal('AB');
    });

    it('XEP-0153 §4.1: follows a vCard avatar that slixmpp sets, changes and removes', async () => {
      const [page, friend] = await Promise.all([openPage(server), server.peer(server.friend)]);
      const tag = page.add('xmpp-avatar', { jid: server.friend });
      await showsInitials(tag);
      for (const { base64, hash } of [first, second]) {
        await friend.call('set_vcard_avatar', base64);
        await shows(tag, hash);
      }
      await friend.call('set_vcard_avatar', null);
      await showsInitials(tag);
      await untilQuiet(page);
      expect(requestsTo(server.friend).length).to.be.at.most(3);
    });

    it('XEP-0084 §3.3: follows a PEP avatar that slixmpp sets, changes and removes', async () => {
      const friend = await server.peer(server.friend);
      await friend.call('set_pep_avatar', first.base64);
      const page = await openPage(server, { disco: true });
      // ejabberd may leave out the last event at the sign-in at which it learns the capabilities.
      await until(() => sent(`iq[type=result]:not([to^=friend]):has(feature)`).length);
      await page.disconnect();
      await page.signIn();
      await page.next((stanza) => stanza.attrs.from === server.friend && stanza.getChild('event'));
      const tag = page.add('xmpp-avatar', { jid: server.friend });
      await shows(tag, first.hash);
      await friend.call('set_pep_avatar', second.base64);
      await shows(tag, second.hash);
      await friend.call('set_pep_avatar', null);
      await showsInitials(tag);
    });

    it('XEP-0153 §3.1, XEP-0398 §2–5: slixmpp sees us publish, change and remove', async () => {
      const [page, friend] = await Promise.all([openPage(server), server.peer(server.friend)]);
      const [own, jid] = [page.add('xmpp-avatar', { jid: server.me }), page.source.jid];
      for (const { blob } of [first, second]) {
        const hash = await page.source.publishAvatar(blob);
        await untilAnnounced(friend, jid, hash);
        await shows(own, hash);
        const base64 = await friend.call('get_vcard_avatar', server.me);
        expect(await hashOf(base64)).to.equal(hash);
        expect(await friend.call('get_pep_avatar', server.me, hash)).to.equal(base64);
        expect(advertised()).to.equal(hash);
      }
      expect(await page.source.publishAvatar(null)).to.equal('');
      await untilAnnounced(friend, jid, '');
      await showsInitials(own);
      expect(await friend.call('get_vcard_avatar', server.me)).to.equal(null);
      const statuses = sent('presence').map((p) => p.querySelector('status')?.textContent);
      expect([...new Set(statuses)]).to.deep.equal(['At work']);
    });

    it('XEP-0054 §3.2: keeps the rest of the vCard as another device left it', async () => {
      const [page, device] = await Promise.all([openPage(server), server.peer(server.me)]);
      const vcard = '<vCard xmlns="vcard-temp"><FN>Renamed</FN><NOTE>a &amp; b</NOTE></vCard>';
      await device.ask(null, vcard, 'set');
      await page.source.publishAvatar(first.blob);
      const stored = await device.ask(null, VCARD);
      const fields = ['FN', 'NOTE'].map((field) => stored.querySelector(field).textContent);
      expect(fields).to.deep.equal(['Renamed', 'a & b']);
      expect(stored.querySelector('BINVAL').textContent).to.not.equal('');
    });

    it('XEP-0153 §4.3: follows slixmpp as the second device, and never uploads', async () => {
      const [page, device] = await Promise.all([openPage(server), server.peer(server.me)]);
      const own = page.add('xmpp-avatar', { jid: server.me });
      for (const { base64, hash } of [first, second]) {
        await device.call('set_vcard_avatar', base64);
        await shows(own, hash);
        await until(() => advertised() === hash);
      }
      await device.call('set_vcard_avatar', null);
      await until(() => advertised() === '');
      await showsInitials(own);
      await untilQuiet(page);
      expect(sent('iq[type=set]:has(vCard, pubsub)')).to.deep.equal([]);
    });

    it('XEP-0153 §4.3: two instances on one account agree, and stop sending', async () => {
      const pages = [await openPage(server), await openPage(server, { resource: 'other' })];
      const friend = await server.peer(server.friend);
      for (const [page, { blob }] of [
        [pages[0], first],
        [pages[1], second],
      ]) {
        const hash = await page.source.publishAvatar(blob);
        for (const { source } of pages) await untilAnnounced(friend, source.jid, hash);
      }
      await Promise.all(pages.map(untilQuiet));
      expect(sent('iq[type=set]:has(metadata)')).to.have.length(2);
    });

    it("XEP-0045 §7.2.2: shows a stranger's picture in a room, and announces ours", async () => {
      const [page, stranger] = await Promise.all([openPage(server), server.peer(server.stranger)]);
      await stranger.call('set_vcard_avatar', first.base64);
      await stranger.call('join', server.room, 'sam');
      await page.join(server.room);
      await page.joined(server.room);
      const [occupant, room] = [`${server.room}/sam`, server.room].map((jid) =>
        page.add('xmpp-avatar', { jid }),
      );
      await shows(occupant, first.hash);
      await showsInitials(room);
      await untilAnnounced(
        stranger,
        `${server.room}/me`,
        await page.source.publishAvatar(second.blob),
      );
    });

    it("XEP-0486 §3.2–3.3: the owner sets a room's picture, and an occupant may not", async () => {
      const [owner, friend] = await Promise.all([openPage(server), server.peer(server.friend)]);
      const guest = await openPage(server, { jid: server.stranger });
      await guest.join(server.room, 'guest');
      await guest.joined(server.room, 'guest');
      const tag = guest.add('xmpp-avatar', { jid: server.room });
      await showsInitials(tag);

      const hash = await owner.source.publishAvatar(first.blob, { jid: server.room });
      await shows(tag, hash);
      const refused = () => guest.source.publishAvatar(second.blob, { jid: server.room });
      expect((await failureOf(refused)).code).to.equal('forbidden');
      expect(await hashOf(await friend.call('get_vcard_avatar', server.room))).to.equal(hash);

      await owner.source.publishAvatar(null, { jid: server.room });
      await showsInitials(tag);
    });

    it('publishes and removes with the picker', async () => {
      const [page, friend] = await Promise.all([openPage(server), server.peer(server.friend)]);
      const picker = page.add('xmpp-avatar-picker');
      const own = page.add('xmpp-avatar', { jid: server.me });
      const chosen = new DataTransfer();
      chosen.items.add(new File([first.blob], 'me.png', { type: 'image/png' }));
      const input = await appears(picker, 'input[type=file]');
      input.files = chosen.files;
      input.dispatchEvent(new Event('change', { bubbles: true }));
      await press(picker, 'submit');

      const hash = await until(() => shownBy(own));
      await untilAnnounced(friend, page.source.jid, hash);
      expect(await hashOf(await friend.call('get_vcard_avatar', server.me))).to.equal(hash);
      await press(picker, 'remove');
      await untilAnnounced(friend, page.source.jid, '');
    });
  });
}
