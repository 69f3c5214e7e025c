// Converse 14 on a real Prosody, with slixmpp as the contact.
/* global app, source */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { startPeer } from '../servers/peer.js';
import { landscape } from '../servers/pictures.js';
import { startProsody } from '../servers/prosody.js';
import { chromiumOptions } from '../support/browser.js';
import { serveApp } from './app.js';
import { startLink } from './link.js';

const CASTS = 9;
const CROWD = Array.from({ length: 12 }, (_, n) => `crowd${n}`);
const hashOf = (seed) => createHash('sha1').update(landscape(seed)).digest('hex');

async function until(probe) {
  for (const end = Date.now() + 30_000; Date.now() < end; await sleep(50)) {
    if (await probe()) return;
  }
  assert.fail(`Waited in vain for ${probe}`);
}

describe('inside Converse 14', () => {
  let server, site, browser, link, visit, page, peer, problems, me, friend, room;
  let cast = -1;

  before(async () => {
    const accounts = Object.fromEntries(CROWD.map((user) => [user, { avatar: landscape(user) }]));
    const rooms = {};
    for (let n = 0; n < CASTS; n++) {
      accounts[`me${n}`] = { name: 'Me', contacts: [`friend${n}`] };
      accounts[`friend${n}`] = { avatar: landscape('friend') };
      rooms[`room${n}`] = { avatar: landscape('room') };
    }
    [server, site] = await Promise.all([startProsody({ accounts, rooms }), serveApp()]);
    browser = await puppeteer.launch(await chromiumOptions());
  });
  after(() => Promise.all([browser.close(), site.close(), server.stop()]));

  beforeEach(async () => {
    cast++;
    [me, friend] = ['me', 'friend'].map((role) => `${role}${cast}@${server.domain}`);
    room = `room${cast}@${server.rooms}`;
    [link, peer] = await Promise.all([startLink(server.url), startPeer(server, `${friend}/desk`)]);
    await peer.call('join', room, 'mum');
    visit = await browser.createBrowserContext();
    page = await visit.newPage();
    problems = [];
    // Converse's own OMEMO and rooms throw when a sign-out finds them at work.
    page.on(
      'pageerror',
      ({ message }) => /'devices'|'isType'/.test(message) || problems.push(message),
    );
    page.on(
      'console',
      (line) => /acknowledge count|count lower/.test(line.text()) && problems.push(line.text()),
    );
    const settings = {
      jid: me,
      password: server.password,
      websocket_url: link.url,
      bosh_service_url: server.boshUrl,
      auto_join_rooms: [{ jid: room, nick: 'Zorro' }],
    };
    await page.goto(`${site.origin}/?settings=${encodeURIComponent(JSON.stringify(settings))}`);
    await isInRoom();
  });
  afterEach(async () => {
    await Promise.all([visit.close(), peer.stop()]);
    link.stop();
    assert.deepEqual(problems, []);
  });

  const isInRoom = () =>
    until(() =>
      page.evaluate(
        (room) => window.source?.nickIn(room) && app.state.chatboxes?.get(room)?.isEntered(),
        room,
      ),
    );
  const frames = (pattern) => link.frames.filter((frame) => pattern.test(frame));
  const received = async (pattern) =>
    (await peer.call('received')).filter((text) => pattern.test(text));
  const latestFrom = async (jid) =>
    (await received(new RegExp(`^<presence[^>]* from="${jid}`))).at(-1) ?? '';

  const addAvatars = (jids) =>
    page.evaluate((jids) => {
      for (const jid of jids) {
        const avatar = Object.assign(document.createElement('xmpp-avatar'), { jid });
        document.querySelector('main').append(avatar);
      }
    }, jids);
  const shows = (jid, seed) =>
    until(async () => {
      const src = await page.evaluate((jid) => {
        const avatar = [...document.querySelectorAll('xmpp-avatar')].find((tag) => tag.jid === jid);
        return avatar.shadowRoot.querySelector('img')?.src;
      }, jid);
      return src?.endsWith(landscape(seed).toString('base64'));
    });
  const say = (body) =>
    page.evaluate(
      async (jid, body) => void (await (await app.api.chats.open(jid)).sendMessage({ body })),
      friend,
      body,
    );
  const setStatus = async () => {
    await page.evaluate(() => void app.state.profile.save({ show: 'dnd', status_message: 'Busy' }));
    for (const from of [me, `${room}/Zorro`])
      await until(async () => (await latestFrom(from)).includes('dnd'));
  };

  /** Publishes, and checks that the contact and the room hear of it under the same status. */
  async function publishesAs(...status) {
    const hash = await page.evaluate(
      (bytes) => source.publishAvatar(new Blob([new Uint8Array(bytes)])),
      [...landscape('mine')],
    );
    for (const from of [me, `${room}/Zorro`]) {
      await until(async () => (await latestFrom(from)).includes(hash));
      for (const word of status) assert.match(await latestFrom(from), new RegExp(`>${word}<`));
    }
    assert.deepEqual((await peer.call('occupants', room)).sort(), ['Zorro', 'mum']);
  }

  /** Once the server has acknowledged everything, Converse has nothing left to send again. */
  const countsAgree = () =>
    until(() =>
      page.evaluate(async () => {
        app.api.send(window.converse.env.stx`<r xmlns="urn:xmpp:sm:3"/>`);
        await new Promise((resolve) => setTimeout(resolve, 100));
        return app.session.get('smacks_enabled') && !app.session.get('unacked_stanzas').length;
      }),
    );

  it('shows avatars, follows a change by PEP, and serves what is shared', async () => {
    await addAvatars([friend, room, `${room}/mum`]);
    await Promise.all([
      shows(friend, 'friend'),
      shows(room, 'room'),
      shows(`${room}/mum`, 'friend'),
    ]);
    await peer.call('set_pep_avatar', landscape('new').toString('base64'));
    await shows(friend, 'new');

    const [jid, cid] = await page.evaluate(async () => [
      source.jid,
      await source.share(new Blob(['tea'])),
    ]);
    assert.equal(await peer.call('fetch', jid, cid), btoa('tea'));
    await countsAgree();
  });

  it('loses no message across a stalled network and a resumption', async () => {
    await setStatus();
    await addAvatars(CROWD.map((user) => `${user}@${server.domain}`));
    await Promise.all(CROWD.map((user) => shows(`${user}@${server.domain}`, user)));
    link.stall();
    await addAvatars([friend]);
    await say('Still there?');
    link.cut();
    await until(async () => (await received(/Still there/)).length);
    assert.equal(frames(/^<resume/).length, 1);
    await shows(friend, 'friend');
    await publishesAs('dnd', 'Busy');
    await countsAgree();
    assert.equal((await received(/Still there/)).length, 1);
  });

  it('goes on when Converse itself gives up on a stalled socket', async () => {
    link.stall();
    await addAvatars([friend]);
    await say('Still there?');
    await page.evaluate(() => void app.api.connection.reconnect());
    await until(async () => (await received(/Still there/)).length);
    await shows(friend, 'friend');
    await countsAgree();
  });

  it('is as before after a reload that resumes the stream', async () => {
    await setStatus();
    await countsAgree();
    const presences = frames(/^<presence/).length;
    await page.reload();
    await isInRoom();
    assert.equal(frames(/^<resume/).length, 1);
    await addAvatars([`${room}/mum`]);
    await shows(`${room}/mum`, 'friend');
    assert.equal(frames(/^<presence/).length, presences);
    await publishesAs('dnd', 'Busy');
    await countsAgree();
  });

  it('keeps a status across a reload that Converse has sent and not stored', async () => {
    await page.evaluate(() => app.api.user.presence.send({ show: 'xa', status: 'Meeting' }));
    await until(async () => (await latestFrom(`${room}/Zorro`)).includes('Meeting'));
    await countsAgree();
    await page.reload();
    await isInRoom();
    await publishesAs('xa', 'Meeting');
  });

  it('follows Converse from WebSocket to BOSH', async () => {
    link.stall();
    link.expire();
    await page.evaluate(async () => {
      // Else Converse goes on asking for acknowledgements, on which Prosody ends a BOSH session.
      app.session.save({ smacks_enabled: false });
      await app.api.connection.get().switchTransport();
      app.api.connection.reconnect();
    });
    await until(() => page.evaluate(() => app.api.connection.isType('bosh') && source.jid));
    await addAvatars([friend]);
    await shows(friend, 'friend');
    await say('Over BOSH');
    await until(async () => (await received(/Over BOSH/)).length);
    await isInRoom();
    await publishesAs();
  });

  it('shows an uploaded picture, with no URL beside it', async () => {
    await page.evaluate(
      async (bytes, room) => {
        const { elements } = await source.upload(new File([new Uint8Array(bytes)], 'hills.png'));
        await source.send(
          `<message to='${room}' type='groupchat' id='a'>${elements.join('')}</message>`,
        );
        await app.api.rooms.open(room, {}, true);
      },
      [...landscape('hills')],
      room,
    );
    await page.waitForSelector('converse-chat-message img[src$="hills.png"]');
    const text = await page.$eval(
      'converse-chat-message:has(img[src$="hills.png"])',
      (row) => row.innerText,
    );
    assert.doesNotMatch(text, /http:/);
  });

  it('follows a new sign-in', async () => {
    await page.evaluate(async () => {
      // Converse tears down several times, and each time destroys the connection that it has then.
      const connection = app.api.connection.get();
      const [tearDown, teardowns] = [connection.finishDisconnection.bind(connection), []];
      connection.finishDisconnection = () => void teardowns.push(tearDown());
      const { socket } = connection._proto;
      const closed = new Promise((resolve) => socket.addEventListener('close', resolve));
      await Promise.all([app.api.user.logout(), closed]);
      await Promise.allSettled(teardowns);
    });
    await until(() => page.evaluate(() => !source.jid));
    await page.evaluate((...login) => void app.api.user.login(...login), me, server.password);
    await until(() => page.evaluate(() => source.jid));
    await addAvatars([friend]);
    await shows(friend, 'friend');
    await countsAgree();
  });

  it("names the picture that Converse's own profile has set", async () => {
    const image = landscape('own').toString('base64');
    await page.evaluate((...args) => app.api.vcard.set(...args).then(() => {}), me, {
      image,
      image_type: 'image/png',
    });
    await until(async () => (await latestFrom(me)).includes(hashOf('own')));
  });
});
