// examples/chat on a real Prosody. The tests are the steps of one visit, so their order matters.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { xml } from '@xmpp/client';
import { startLink } from '../converse/link.js';
import { startDemo } from '../servers/demo-server.js';
import { signIn } from '../servers/friend.js';
import { landscape } from '../servers/pictures.js';
import { violationsIn } from '../support/axe.js';
import { buildExample } from './support/examples.js';
import { open, pictureOf, textOf } from './support/pages.js';
import { WORKSPACE, write } from './support/workspace.js';

const PHOTO = join(write(WORKSPACE, { 'mine.png': landscape('mine', 200) }), 'mine.png');

const entry = (jid) => `.entry:has([jid="${jid}"])`;
const ADA = entry('ada@localhost');

it('examples/chat', async (t) => {
  const site = await buildExample('chat');
  const server = await startDemo();
  const link = await startLink(server.url);
  const page = await open(t, site, { expected: /WebSocket/ });
  t.after(() => (link.stop(), server.stop()));
  await page.setViewport({ width: 1000, height: 1400 });
  const [tea, books] = ['tea', 'books'].map((name) => `${name}@${server.rooms}`);

  const omar = await signIn(server, 'omar');
  await omar.xmpp.send(
    xml('presence', { to: `${tea}/Me` }, xml('x', 'http://jabber.org/protocol/muc')),
  );
  await omar.say(tea, 'groupchat', 'Not me, and not my photo');
  await omar.xmpp.stop();

  const shows = (selector, text) => page.waitForSelector(`${selector} ::-p-text(${text})`);
  const say = (text) => page.type('textarea', `${text}\n`);
  const pick = async (path) =>
    (await page.$('xmpp-file-picker >>> input[type=file]')).uploadFile(path);
  const count = (text) =>
    page.$$eval(
      'xmpp-message-body',
      (tags, text) =>
        tags.filter(({ stanza }) => stanza.getChildText('body').includes(text)).length,
      text,
    );
  const hears = (text) =>
    page.waitForFunction(
      (text) =>
        [...document.querySelectorAll('xmpp-message-body')].some((tag) =>
          tag.shadowRoot.textContent.includes(text),
        ),
      {},
      text,
    );
  const showsPicture = (row) =>
    page.waitForFunction(
      (row) =>
        [...document.querySelectorAll(`${row} xmpp-message-body`)].some((tag) =>
          tag.shadowRoot.querySelector('xmpp-attachment:state(loaded)'),
        ),
      {},
      row,
    );

  /** By keyboard, since a room or a reply that arrives can move a button from under a click. */
  const activate = async (selector) => (await page.waitForSelector(selector)).press('Enter');

  async function enter(password, service = link.url) {
    await page.locator('[name=service]').fill(service);
    await page.locator('[name=password]').fill(password);
    await page.keyboard.press('Enter');
  }

  async function isAccessible() {
    for (const value of ['dark', 'light']) {
      await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
      assert.deepEqual(await violationsIn(page), []);
    }
  }

  await t.test('says why a sign-in failed', async () => {
    await enter('secret', server.url.replace('xmpp-websocket', 'nothing'));
    await shows('#welcome', 'No XMPP server answers');
    await enter('wrong');
    await shows('#welcome', 'the password is wrong');
    await isAccessible();
  });

  await t.test('lists contacts and rooms, and writes nothing to the account', async () => {
    const mei = await signIn(server, 'mei');
    await mei.say('me@localhost', 'chat', 'While you were away');
    await mei.xmpp.stop();
    await enter(server.password);
    await shows(`${entry('mei@localhost')} .unread`, '1');
    await pictureOf(page, `${ADA} xmpp-avatar`);
    await shows(ADA, 'Online');
    await shows(entry('mei@localhost'), 'Offline');
    await shows(entry(tea), 'Tea room');
    await shows(`${ADA} .unread`, '2');
    const sets = link.frames.filter((frame) => /^<iq[^>]* type="set"/.test(frame));
    assert.deepEqual(
      sets.filter((frame) => !/xmpp-bind|urn:xmpp:(mam|carbons)/.test(frame)),
      [],
    );
  });

  await t.test('chats by keyboard, and sends and shows pictures', async () => {
    await activate(ADA);
    await page.keyboard.type('Good morning\n');
    await hears('Tea at four?');
    assert.equal(await count('Good morning'), 1);
    await showsPicture('.message:not([data-mine])');
    await pick(PHOTO);
    await say('');
    await showsPicture('[data-mine]');
    await hears('lovely');
    await activate('[data-mine] xmpp-message-body >>> [part=view]');
    await page.waitForSelector('xmpp-viewer >>> ::-p-text(2 of 2)');
    await page.keyboard.press('Escape');
    await say('A sticker, please');
    await page.waitForSelector('xmpp-message-body >>> xmpp-cid-img:state(loaded)');
    await isAccessible();
  });

  await t.test('says why a file was not sent', async () => {
    writeFileSync(join(WORKSPACE, 'empty.txt'), '');
    await pick(join(WORKSPACE, 'empty.txt'));
    assert.match(await textOf(page, 'xmpp-file-picker >>> [part=error]'), /empty/);
    await page.click('xmpp-file-picker >>> [part=remove]');
  });

  await t.test('follows a picture that changes by PEP alone', async () => {
    const old = await pictureOf(page, `${ADA} xmpp-avatar`);
    await say('avatar');
    await pictureOf(page, `${ADA} xmpp-avatar`, old);
  });

  await t.test(
    'shows faces in a room, where an old message under the user’s nick is not theirs',
    async () => {
      await page.click(entry(tea));
      await hears('Not me');
      await pictureOf(page, '.message xmpp-avatar[name=Ada]');
      await say('This is me');
      await hears('I was');
      assert.deepEqual([await count('This is me'), (await page.$$('[data-mine]')).length], [2, 1]);
      await page.click(ADA);
    },
  );

  await t.test(
    'says that the link is down only while it is, and marks what may not have arrived',
    async () => {
      link.stall();
      await say('In a tunnel');
      link.cut();
      await shows('.connection', 'Reconnecting');
      await shows('.delivery', 'may not have arrived');
      await page.waitForSelector('.connection:empty');
      await page.waitForSelector('.delivery', { hidden: true });
      assert.equal(link.frames.filter((frame) => frame.includes('In a tunnel')).length, 1);

      link.stall();
      link.expire();
      await say('Lost');
      link.cut();
      await page.waitForSelector('.delivery button');
      await page.waitForSelector('.connection:empty');
      await page.$$eval('.delivery button', (all) => all.forEach((button) => button.click()));
      await page.waitForSelector('.delivery', { hidden: true });
    },
  );

  await t.test('joins a room by a link, where a picture asks before it loads', async () => {
    await activate('xmpp-message-body >>> a[href^="xmpp:"]');
    await page.locator('xmpp-launch-handler >>> [part~=submit]').click();
    await shows('main h2', 'Book club');
    await pictureOf(page, '.message xmpp-avatar');
    await say('A photo, please');
    await activate('xmpp-message-body >>> [part~=consent]');
    await showsPicture('.message');
    assert.equal(await count('A photo, please'), 1);
  });

  await t.test(
    'keeps a private message out of its room, and believes no stranger’s copy',
    async () => {
      const { xmpp, say } = await signIn(server, 'omar');
      const forged = xml(
        'message',
        { xmlns: 'jabber:client', from: 'tove@localhost', type: 'chat' },
        xml('body', {}, 'Forged'),
      );
      const carbon = xml(
        'received',
        'urn:xmpp:carbons:2',
        xml('forwarded', 'urn:xmpp:forward:0', forged),
      );
      await xmpp.send(xml('message', { to: 'me@localhost', type: 'chat' }, carbon));
      await xmpp.send(
        xml('presence', { to: `${books}/Omar` }, xml('x', 'http://jabber.org/protocol/muc')),
      );
      await say(`${books}/me`, 'chat', 'Between us');
      await page.waitForSelector(`${entry(`${books}/Omar`)} .unread`);
      assert.equal(await count('Between us'), 0);
      assert.equal(await page.$(`${entry('tove@localhost')} .unread`), null);
      await xmpp.stop();
    },
  );

  await t.test(
    'opens a chat by its address, and says that a message was not delivered',
    async () => {
      await page.type('[name=link]', 'nobody@localhost\n');
      await shows('main h2', 'nobody@localhost');
      await say('Anyone?');
      await shows('main', 'Not delivered');
      await page.click(entry(books));
    },
  );

  await t.test('publishes an avatar', async () => {
    await page.click('.me');
    await (await page.$('xmpp-avatar-picker >>> input[type=file]')).uploadFile(PHOTO);
    await page.waitForSelector('xmpp-avatar-picker:state(editing)');
    await page.locator('xmpp-avatar-picker >>> [part~=submit]').click();
    await pictureOf(page, '.me xmpp-avatar');
    await isAccessible();
    await page.keyboard.press('Escape');
  });

  await t.test('comes back after the server restarts, with each message once', async () => {
    await server.kill();
    assert.equal(await textOf(page, '.connection'), 'Reconnecting…');
    await say('Still there?');
    await shows('.message', 'Not sent.');
    await server.restart();
    await shows('main header', '1 here');
    await say('Back again');
    await hears('Back again');
    await activate('.delivery button');
    await page.waitForSelector('.delivery', { hidden: true });
    assert.deepEqual([await count('Still there?'), await count('A photo, please')], [1, 1]);
    await page.click(ADA);
    assert.deepEqual([await count('Good morning'), await count('lovely')], [1, 1]);
  });

  await t.test('shows one pane at a time on a narrow screen', async () => {
    await page.setViewport({ width: 360, height: 640 });
    await page.waitForSelector('nav', { hidden: true });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.click('.back');
    await page.waitForSelector(`${ADA}:focus`, { visible: true });
  });

  await t.test('signs out, and finds the history at the next sign-in', async () => {
    await page.click('.me');
    await Promise.all([page.waitForNavigation(), page.click('dialog footer button')]);
    await enter(server.password);
    await activate(ADA);
    await hears('Good morning');
    await page.waitForSelector('xmpp-message-body >>> xmpp-cid-img:state(loaded)');
  });

  await t.test(
    'ends the stream when the page goes, and signs in with a password outside ASCII',
    async () => {
      // Recorded in the page, since a browser may drop the last frames of a page that it unloads.
      await page.evaluate(() => {
        const { send } = WebSocket.prototype;
        WebSocket.prototype.send = function (frame) {
          if (this.readyState === WebSocket.OPEN) sessionStorage.lastFrame = frame;
          send.call(this, frame);
        };
      });
      await page.reload();
      assert.match(await page.evaluate(() => sessionStorage.lastFrame), /^<close /);
      const password = 'Grüße, 茶';
      const { xmpp } = await signIn(server, 'me');
      await xmpp.iqCaller.set(
        xml(
          'query',
          'jabber:iq:register',
          xml('username', {}, 'me'),
          xml('password', {}, password),
        ),
      );
      await xmpp.stop();
      await enter(password);
      await page.waitForSelector(ADA);
    },
  );
});
