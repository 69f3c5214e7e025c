// Compares snapshots of a well-filled account before and after publishing an avatar.
import xml from '@xmpp/xml';
import { takeViolations } from '../support/violations.js';
import { expect } from 'chai';
import { XmppSource } from '../../src/source/index.js';
import { difference, moveIn, serverIdle, setPepAvatar } from './account.js';
import { afterTest, failureOf, loseFrame, sent, until } from './helpers.js';
import { stanzaHost, stropheHost, xmppJsHost } from './hosts.js';
import { openPage, shows } from './page.js';
import { picture, SERVERS, useServer } from './remote.js';

const pictureKeys = (snapshot) => Object.keys(snapshot).filter((key) => key.startsWith('picture'));

/** The expected difference: whoever saw the old picture sees this one, and nothing else changes. */
const replaced = (before, hash) =>
  Object.fromEntries(
    pictureKeys(before)
      .filter((key) => before[key])
      .map((key) => [key, hash]),
  );

const announcedBy = (watcher, from) =>
  watcher.all(`presence[from="${from}"]`).at(-1)?.querySelector('photo')?.textContent;
const untilAnnounced = (watcher, from, hash) =>
  until(() => announcedBy(watcher, from) === hash, `${from} to announce "${hash}"`);
const advertised = () =>
  sent('presence:not([to]):has(photo)').at(-1)?.querySelector('photo').textContent;

/** Signs in, joins the room as Zorro, and waits until the picture's hash is announced. */
async function setUpAccount(server, options) {
  const home = await moveIn(server, options);
  const page = await openPage(server);
  await page.join(server.room, 'Zorro');
  await home.contact.receives(`presence[from="${server.room}/Zorro"]`);
  await until(() => advertised() !== undefined);
  return { ...home, page, source: page.source, before: await home.snapshot() };
}

function replacesAndRemoves(server, options) {
  it(`replaces and removes a picture (${options.avatar}), and changes nothing else`, async () => {
    const { source, contact, before, snapshot, old } = await setUpAccount(server, options);
    expect(before['picture in vCard for contact']).to.equal(old.hash);
    expect(`${before['vCard for contact']}`).to.contain('Robin Cat');
    for (const blob of [(await picture('new')).blob, null]) {
      const hash = await source.publishAvatar(blob);
      await untilAnnounced(contact, source.jid, hash);
      await untilAnnounced(contact, `${server.room}/Zorro`, hash);
      expect(difference(before, await snapshot())).to.eql(replaced(before, hash));
    }
  });
}

for (const name of SERVERS) {
  describe(`publishing on ${name}`, () => {
    const server = useServer(name);
    let fresh;
    before(async () => (fresh = await picture('new')));

    for (const avatar of ['open', 'presence', 'vCard']) replacesAndRemoves(server, { avatar });

    it('shows a first picture to everyone, and a contact sees it', async () => {
      const { source, before, snapshot } = await setUpAccount(server);
      const friend = await openPage(server, { jid: server.friend });
      const tag = friend.add('xmpp-avatar', { jid: server.me });
      await until(() => tag.state === 'empty');
      const hash = await source.publishAvatar(fresh.blob);
      await shows(tag, hash);
      const after = await snapshot();
      // ejabberd has made the metadata node already, for contacts only.
      const isKept = (key) => name === 'ejabberd' && key.endsWith('metadata for stranger');
      for (const key of pictureKeys(after).filter((key) => !isKept(key)))
        expect([key, after[key]]).to.eql([key, hash]);
      const others = Object.keys(difference(before, after)).filter(
        (key) => !key.includes(':avatar:'),
      );
      expect(others.filter((key) => !key.startsWith('picture'))).to.eql([]);
    });

    it('changes nothing by removing a picture that is not there', async () => {
      const { source, before, snapshot } = await setUpAccount(server);
      await source.publishAvatar(null);
      expect(difference(before, await snapshot())).to.eql({});
    });

    it("sets a room's picture, and keeps the rest of its vCard and all of the user's", async () => {
      const { source, device, before, snapshot } = await setUpAccount(server, { avatar: 'open' });
      await device.set('<vCard xmlns="vcard-temp"><DESC>Daily at four</DESC></vCard>', server.room);
      await source.publishAvatar(fresh.blob, { jid: server.room });
      const vCard = await device.ask(server.room, '<vCard xmlns="vcard-temp"/>');
      expect(
        [...vCard.querySelectorAll('vCard > *')].map(({ localName }) => localName),
      ).to.have.members(['DESC', 'PHOTO']);
      expect(difference(before, await snapshot())).to.eql({});
    });

    it("refuses a non-room JID, whose vCard ejabberd would save as the user's", async () => {
      const { source, contact, before, snapshot } = await setUpAccount(server, { avatar: 'open' });
      await contact.set('<vCard xmlns="vcard-temp"><FN>Mum</FN></vCard>');
      for (const jid of [server.friend, server.stranger, server.domain]) {
        expect(await failureOf(() => source.publishAvatar(fresh.blob, { jid }))).to.have.property(
          'code',
        );
      }
      expect(difference(before, await snapshot())).to.eql({});
    });

    it('resends no old status, and sends presence only to those whom the host does', async () => {
      const { page, source, contact, stranger, snapshot } = await setUpAccount(server, {
        avatar: 'open',
      });
      await stranger.send('<presence/>');
      const sendShow = (show, to) =>
        page.client.send(xml('presence', { to }, xml('show', {}, show)));
      await sendShow('chat', server.friend);
      await sendShow('chat', server.stranger);
      await sendShow('dnd');
      await contact.receives('presence:has(> show)');
      await serverIdle(server, source, contact, stranger);
      const [before, toStranger] = [await snapshot(), stranger.all('presence').length];
      const hash = await source.publishAvatar(fresh.blob);
      await untilAnnounced(contact, source.jid, hash);
      await serverIdle(server, source, contact, stranger);
      expect(before.presence).to.eql(['web dnd']);
      expect(difference(before, await snapshot())).to.eql(replaced(before, hash));
      expect(stranger.all('presence')).to.have.length(toStranger);
    });

    it('sends no presence to a contact who has been removed from the roster', async () => {
      const { page, source, device, contact } = await setUpAccount(server, { avatar: 'open' });
      await page.client.send(xml('presence', { to: server.friend }, xml('show', {}, 'chat')));
      await device.set(
        '<query xmlns="jabber:iq:roster">' +
          `<item jid="${server.friend}" subscription="remove"/></query>`,
      );
      await serverIdle(server, source, device, contact);
      const presenceCount = () => contact.all(`presence[from="${source.jid}"]`).length;
      const before = presenceCount();
      await source.publishAvatar(fresh.blob);
      await serverIdle(server, source, contact);
      expect(presenceCount()).to.equal(before);
    });

    const endings = {
      'been destroyed': (owner, room) =>
        owner.set('<query xmlns="http://jabber.org/protocol/muc#owner"><destroy/></query>', room),
      'kicked the user': (owner, room) =>
        owner.set(
          '<query xmlns="http://jabber.org/protocol/muc#admin">' +
            '<item nick="me" role="none"/></query>',
          room,
        ),
    };
    for (const [ending, end] of Object.entries(endings)) {
      for (const isNotified of [true, false]) {
        it(`stays out of a room that has ${ending}${isNotified ? '' : ' unnoticed'}`, async () => {
          const room = `new-${server.room}`;
          const { page, source, contact, snapshot } = await setUpAccount(server, {
            avatar: 'open',
          });
          await contact.join(room, 'mum');
          await contact.set(
            '<query xmlns="http://jabber.org/protocol/muc#owner">' +
              '<x xmlns="jabber:x:data" type="submit"/></query>',
            room,
          );
          await page.join(room);
          await page.joined(room);
          const { emit } = page.client;
          // This hides the presence from the adapter, as if it were lost between two servers.
          page.client.emit = function (event, stanza, ...rest) {
            const isLost =
              !isNotified && event === 'element' && stanza.attrs.type === 'unavailable';
            return isLost
              ? Object.getPrototypeOf(this).emit.call(this, event, stanza)
              : emit.call(this, event, stanza, ...rest);
          };
          await end(contact, room);
          await page.next(
            ({ attrs }) => attrs.type === 'unavailable' && attrs.from === `${room}/me`,
          );
          const [before, sentCount] = [await snapshot(), sent(`presence[to^="${room}/me"]`).length];
          const hash = await source.publishAvatar(fresh.blob);
          await untilAnnounced(contact, `${server.room}/Zorro`, hash);
          await serverIdle(server, source, contact);
          expect(sent(`presence[to^="${room}/me"]`)).to.have.length(sentCount);
          expect(difference(before, await snapshot())).to.eql(replaced(before, hash));
        });
      }
    }

    for (const disco of [true, false]) {
      it(`announces another device's PEP avatar, with disco ${disco ? 'on' : 'off'}`, async () => {
        const { device, contact } = await moveIn(server);
        const page = await openPage(server, { disco });
        await until(() => advertised() === '');
        await serverIdle(server, page.source, contact);
        await setPepAvatar(device, fresh);
        await page.client.send(xml('presence', {}, xml('show', {}, 'away')));
        await until(() => advertised() === fresh.hash);
        await untilAnnounced(contact, page.source.jid, fresh.hash);
      });
    }

    for (const [library, createHost] of Object.entries({ xmppJsHost, stropheHost, stanzaHost })) {
      for (const lost of ['data', 'metadata']) {
        it(`ends with the new picture when ${library} sends lost ${lost} again`, async () => {
          const { contact, snapshot, old } = await moveIn(server, { avatar: 'open' });
          const host = createHost(server, server.me);
          const source = new XmppSource(host.adapter());
          afterTest(() => source.dispose());
          await host.connect();
          Object.values(host.presences)[0]('At work');
          await untilAnnounced(contact, source.jid, old.hash);
          const before = await snapshot();

          loseFrame(`iq[type=set]:has(${lost})`);
          expect((await failureOf(() => source.publishAvatar(fresh.blob))).code).to.equal(
            'offline',
          );
          const hash = sent('iq:has(publish > item > data)').at(-1).querySelector('item').id;
          await host.resume();
          await until(() => advertised() === hash);
          await untilAnnounced(contact, source.jid, hash);
          expect(difference(before, await snapshot())).to.eql(replaced(before, hash));
          // StanzaJS leaves a rejection of its own unhandled when its socket closes.
          for (const violation of await takeViolations()) {
            expect(violation).to.match(/outside a test|Socket closed/);
          }
        });
      }
    }
  });
}

describe('publishing on a server with a plain vCard store', () => {
  const plain = { config: 'modules_enabled = { "vcard" }', without: ['vcard_legacy', 'vcard4'] };

  describe('and no PEP', () => {
    const server = useServer('Prosody', {
      ...plain,
      without: [...plain.without, 'pep', 'bookmarks'],
    });
    replacesAndRemoves(server, { avatar: 'vCard', hasPep: false });
  });

  describe('and PEP', () => {
    const server = useServer('Prosody', plain);

    it('writes both, removes both, and keeps the rest of the vCard', async () => {
      const { source, device, before, snapshot } = await setUpAccount(server, { avatar: 'vCard' });
      const hash = await source.publishAvatar((await picture('new')).blob);
      const after = await snapshot();
      expect(pictureKeys(after).map((key) => after[key])).to.eql(Array(9).fill(hash));
      await source.publishAvatar(null);
      const removed = await snapshot();
      expect(difference(after, removed)).to.eql(replaced(after, ''));
      expect(removed['vCard for stranger']).to.eql(before['vCard for stranger']);
      expect(
        (await device.ask(undefined, '<vCard xmlns="vcard-temp"/>')).querySelector('KEY'),
      ).to.not.equal(null);
    });

    it('hides a picture from strangers who could not see the previous one', async () => {
      const { source, before, snapshot } = await setUpAccount(server, { avatar: 'presence' });
      const hash = await source.publishAvatar((await picture('new')).blob);
      expect(Object.keys(replaced(before, hash))).to.have.length(4);
      expect(difference(before, await snapshot())).to.eql(replaced(before, hash));
    });
  });
});
