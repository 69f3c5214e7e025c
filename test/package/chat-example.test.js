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

  const shows = (selector, text) => page.waitForSelector(`${selector} ::-p-text(${text})`);
  const say = (text) => page.type('textarea', `${text}\n`);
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
    await enter(server.password);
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
    await page.focus(ADA);
    await page.keyboard.press('Enter');
    await page.keyboard.type('Good morning\n');
    await hears('Tea at four?');
    assert.equal(await count('Good morning'), 1);
    await showsPicture('.message:not([data-mine])');
    await (await page.$('.composer input')).uploadFile(PHOTO);
    await showsPicture('[data-mine]');
    await hears('lovely');
    await isAccessible();
  });

  await t.test('says why a file was not sent', async () => {
    writeFileSync(join(WORKSPACE, 'empty.txt'), '');
    await (await page.$('.composer input')).uploadFile(join(WORKSPACE, 'empty.txt'));
    await shows('main', 'Not sent.');
  });

  await t.test('follows a picture that changes by PEP alone', async () => {
    const old = await pictureOf(page, `${ADA} xmpp-avatar`);
    await say('avatar');
    await pictureOf(page, `${ADA} xmpp-avatar`, old);
  });

  await t.test('joins a room by a link, where a picture asks before it loads', async () => {
    await page.click('xmpp-message-body >>> a[href^="xmpp:"]');
    await page.locator('xmpp-launch-handler >>> [part~=submit]').click();
    await shows('main h2', 'Book club');
    await pictureOf(page, '.message xmpp-avatar');
    await say('A photo, please');
    await page.locator('xmpp-message-body >>> [part~=consent]').click();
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
    await shows('main', 'Not sent.');
    await server.restart();
    await shows('main header', '1 here');
    await page.keyboard.press('Enter');
    await hears('Still there?');
    assert.equal(await count('A photo, please'), 1);
    await page.click(ADA);
    assert.deepEqual([await count('Good morning'), await count('Tea at four?')], [1, 1]);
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
    await page.locator(ADA).click();
    await hears('Good morning');
  });
});
