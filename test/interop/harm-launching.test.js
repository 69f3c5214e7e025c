// Compares snapshots of a well-filled account before and after each launch that writes to it.
import { expect } from 'chai';
import { provideSource, XmppSource } from '../../src/index.js';
import { difference, moveIn } from './account.js';
import { afterTest, sent, until } from './helpers.js';
import { alertIn, find, launch, openPage } from './page.js';
import { SERVERS, useServer } from './remote.js';

const inputs = (handler, name) =>
  [...handler.shadowRoot.querySelectorAll(`[name=${name}]`)].map(({ value }) => value);

for (const name of SERVERS) {
  describe(`launching on ${name}`, () => {
    const server = useServer(name);

    /**
     * Signs in and joins a room. `changes` completes a link, and returns what has changed so far.
     */
    async function setUpAccount() {
      const home = await moveIn(server, { avatar: 'presence' });
      const page = await openPage(server);
      await page.join(server.room, 'Zorro');
      await home.contact.receives(`presence[from="${server.room}/Zorro"]`);
      const before = await home.snapshot();
      const changed = async () => difference(before, await home.snapshot());
      async function changes(href, values, knownName) {
        const { handler, confirm, done } = await launch(page, { href });
        // The roster's reply fills in the name, and must not arrive between selecting and typing.
        if (knownName) await until(() => inputs(handler, 'name')[0] === knownName);
        await confirm(values);
        await done();
        page.root.replaceChildren();
        return changed();
      }
      return { ...home, page, changed, changes };
    }

    it('changes nothing for a message and a chat', async () => {
      const { contact, changes } = await setUpAccount();
      expect(await changes(`xmpp:${server.friend}?message`, { body: 'One' })).to.eql({});
      expect(await changes(`xmpp:${server.friend}`, { body: 'Two' })).to.eql({});
      expect(
        contact.all('message:has(body)').map((m) => m.querySelector('body').textContent),
      ).to.eql(['One', 'Two']);
    });

    it('changes nothing for a contact in the roster, whose name and groups it shows', async () => {
      const { page, changed } = await setUpAccount();
      const { handler, confirm, done } = await launch(page, {
        href: `xmpp:${server.friend}?subscribe;name=Spam`,
      });
      await until(() => inputs(handler, 'name')[0] === 'Mum');
      expect(inputs(handler, 'group')).to.have.members(['Family', 'Tea', '']);
      await confirm();
      await done();
      expect(await changed()).to.eql({});
    });

    it('changes only one roster item to add, rename, unsubscribe or remove', async () => {
      const { changes } = await setUpAccount();
      const [friend, stranger] = [server.friend, server.stranger].map((jid) => `roster ${jid}`);
      const expected = { [stranger]: 'Sam,none,subscribe,Work' };
      expect(
        await changes(`xmpp:${server.stranger}?subscribe`, { name: 'Sam', group: 'Work' }),
      ).to.eql(expected);
      expected[friend] = 'Mother,both,Family,Tea';
      expect(await changes(`xmpp:${server.friend}?subscribe`, { name: 'Mother' }, 'Mum')).to.eql(
        expected,
      );
      expected[friend] = 'Mother,from,Family,Tea';
      expect(await changes(`xmpp:${server.friend}?unsubscribe`)).to.eql(expected);
      delete expected[stranger];
      expect(await changes(`xmpp:${server.stranger}?remove`)).to.eql(expected);
    });

    it('keeps the name and groups of a contact whose ß the server spells as ss', async () => {
      const { device, changes } = await setUpAccount();
      const jid = `strasse@${server.domain}`;
      await device.set(
        '<query xmlns="jabber:iq:roster">' +
          `<item jid="${jid}" name="Street"><group>Maps</group></item></query>`,
      );
      const changed = await changes(`xmpp:stra%C3%9Fe@${server.domain}?subscribe`);
      expect(Object.keys(changed)).to.eql([`roster ${jid}`]);
      expect(changed[`roster ${jid}`]).to.match(/^Street,.*Maps$/);
    });

    it('keeps the nick for a join, and for an invitation that reaches every guest', async () => {
      const { contact, stranger, changes } = await setUpAccount();
      await stranger.send('<presence/>');
      expect(await changes(`xmpp:${server.room}?join`)).to.eql({});
      expect(
        await changes(`xmpp:${server.room}?invite;jid=${server.stranger};jid=${server.friend}`),
      ).to.eql({});
      for (const guest of [stranger, contact])
        await guest.receives(`message[from="${server.room}"]:has(invite)`);
    });

    it('keeps the nick with a source that has not seen the join', async () => {
      const { page, changes } = await setUpAccount();
      page.source.dispose();
      const late = new XmppSource(page.adapter());
      afterTest(() => late.dispose());
      provideSource(page.root, late);
      expect(await changes(`xmpp:${server.room}?invite;jid=${server.stranger}`)).to.eql({});
      await changes(`xmpp:new-${server.room}?join`);
      expect(late.nickIn(`new-${server.room}`)).to.equal(server.me.split('@')[0]);
    });

    it('recognises a joined room whose ß the server spells as ss', async () => {
      const { page, stranger, changes } = await setUpAccount();
      const room = `fussball-${server.room}`;
      const href = `xmpp:fu%C3%9Fball-${server.room}?join`;
      expect(await changes(href, { nick: 'Keeper' })).to.eql({});
      await stranger.join(room, 'sam');
      await stranger.receives(`presence[from="${room}/Keeper"]`);
      const { handler } = await launch(page, { href });
      expect(find(handler, '[name=nick]')).to.include({ value: 'Keeper', readOnly: true });
    });

    it('changes nothing else when it registers a nick with a service', async () => {
      const { changes } = await setUpAccount();
      const service = name === 'Prosody' ? server.room : server.rooms;
      const nick = name === 'Prosody' ? 'Zorro' : server.me;
      expect(await changes(`xmpp:${service}?register`, { 'muc#register_roomnick': nick })).to.eql(
        {},
      );
    });

    it("changes nothing for a registration with the user's own server", async () => {
      const { page, changed } = await setUpAccount();
      for (const target of [
        `${server.domain}?register;preauth=T`,
        `${server.me}?register`,
        `${server.friend}?register`,
      ]) {
        const { handler } = await launch(page, { href: `xmpp:${target}` });
        await alertIn(handler, 'Sign out');
        expect(find(handler, 'xmpp-data-form')).to.equal(undefined);
        page.root.replaceChildren();
      }
      expect(sent('iq:has(preauth, query[xmlns$=register])')).to.eql([]);
      expect(await changed()).to.eql({});
    });

    it('changes nothing when it refuses a cid or cancels a CAPTCHA in a room', async () => {
      const { page, contact, changed } = await setUpAccount();
      const unknown = `<data xmlns="urn:xmpp:bob" cid="sha1+${'0'.repeat(40)}@bob.xmpp.org"/>`;
      const reply = await contact.ask(`${server.room}/Zorro`, unknown);
      expect(reply.querySelector('item-not-found')).to.not.equal(null);

      const captcha =
        '<captcha xmlns="urn:xmpp:captcha">' +
        '<x xmlns="jabber:x:data" type="form"><field var="qa"/></x></captcha>';
      for (const from of [server.room, `${server.room}/mum`]) {
        const form = page.add('xmpp-data-form', {
          stanza: `<message from="${from}" id="c">${captcha}</message>`,
        });
        (await until(() => find(form, '[part=cancel]'))).click();
      }
      expect(await changed()).to.eql({});
    });
  });
}
