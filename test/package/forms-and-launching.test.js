// Runs the examples of docs/forms.md and docs/launching.md.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { open, textOf } from './support/pages.js';
import { BUNDLE, load, PHOTO } from './support/samples.js';
import { APP, CLONE, install, read, run, TARBALL, WORKSPACE, write } from './support/workspace.js';

const ROOM = 'tea@rooms.example.org';
const example = (name) => read(CLONE, 'examples', name);

async function submit(page, tag, name, text) {
  await (await page.waitForSelector(`${tag} >>> .input[name=${name}]`)).type(text);
  await page.click(`${tag} >>> button:not([type=button])`);
}

describe('the examples for forms', () => {
  it('media-field.html: asks before it loads, and is a control of its form', async (t) => {
    const html = `<script type="module" src="${BUNDLE}"></script>${example('media-field.html')}`;
    const page = await open(t, APP, { html });
    assert.equal(await textOf(page, 'form >>> [part=consent]'), 'Load from example.org');
    await submit(page, 'form', 'answer', 'red');
    await page.waitForFunction(() => location.search === '?answer=red');
  });

  it('room-captcha.js: shows the challenge to a join, whose answer passes', async (t) => {
    const page = await open(t, APP, { html: '<xmpp-data-form></xmpp-data-form>' });
    const imports = `export * from 'xmpp-elements'; export * from 'xmpp-elements/adapters/memory';`;
    const library = await load(page, imports + example('room-captcha.js'));
    const join = ({ XmppSource, memoryAdapter, showChallenge }, room, bytes) => {
      const captcha = () => ({ image: new Uint8Array(bytes), answer: 'hills' });
      const source = new XmppSource(memoryAdapter({ rooms: { [room]: { captcha } } }));
      showChallenge(source, document.querySelector('xmpp-data-form'), room, 'j1');
      const muc = '<x xmlns="http://jabber.org/protocol/muc"/>';
      return source.send(`<presence to="${room}/Ada" id="j1">${muc}</presence>`);
    };
    await library.evaluate(join, ROOM, [...PHOTO]);
    await submit(page, 'xmpp-data-form', 'ocr', 'hills');
    await page.waitForSelector('xmpp-data-form:state(submitted)');
  });
});

describe('the examples for launching', () => {
  const folder = join(WORKSPACE, 'helper-app');

  before(async () => {
    cpSync(join(CLONE, 'examples/helper-app'), folder, { recursive: true });
    await install(folder, `xmpp-elements@${TARBALL}`);
    await run(folder, 'npm', 'run', 'build');
  });

  it('launch.js: prints what its comments say', async () => {
    const code = example('launch.js');
    const output = await run(write(folder, { 'launch.mjs': code }), 'node', 'launch.mjs');
    assert.equal(output.trim(), code.match(/(?<=^\/\/ ).*/gm).join('\n'));
  });

  it('helper-app: registers the URL of its manifest, and opens a link that comes there', async (t) => {
    const page = await open(t, folder);
    await page.evaluate(() => {
      const register = navigator.registerProtocolHandler.bind(navigator);
      navigator.registerProtocolHandler = (protocol, url) => {
        register(protocol, url);
        window.registered = { protocol, url };
      };
    });
    await page.click('#register');
    const [handler] = JSON.parse(example('helper-app/manifest.json')).protocol_handlers;
    assert.deepEqual(await page.evaluate(() => window.registered), handler);

    const link = encodeURIComponent(`xmpp:${ROOM}?join;password=hush`);
    const target = new URL(handler.url.replace('%s', link), page.url());
    await page.goto('about:blank');
    await page.goto(target.href);
    await submit(page, 'xmpp-launch-handler', 'nick', 'Ada');
    assert.equal(await textOf(page, 'output'), `Done: groupchat ${ROOM}`);
    assert.equal(await page.evaluate(() => location.hash), '');
  });

  it('helper-app: finishes all five use cases, from the links on its page', async (t) => {
    const page = await open(t, folder);
    for (const [action, name, text] of [
      ['register', 'password', 'hush'],
      ['message', 'body', 'Hello'],
      ['chat', 'body', 'Hello'],
      ['subscribe', 'name', 'Ada'],
      ['groupchat', 'nick', 'Ada'],
      ['register', 'password', 'hush'],
    ]) {
      await page.locator(`xmpp-launch-link[action=${action}] >>> [part=link]`).click();
      if (action === 'register') await page.locator('>>> .input[name=username]').fill('ada');
      await page.locator(`>>> .input[name=${name}]`).fill(text);
      await page.click('xmpp-launch-handler >>> [part=submit]');
      await page.waitForSelector(`output::-p-text(Done: ${action})`);
    }
  });

  it('helper-app: opens a file that the system hands over', async (t) => {
    const page = await open(t, folder);
    // Only an installed app gets files, so the test plays the browser's queue.
    await page.evaluateOnNewDocument(() => {
      const file = new File(['<jabber><chat jid="ada@example.org"/></jabber>'], 'ada.xmpp');
      const setConsumer = (consume) => consume({ files: [{ getFile: async () => file }] });
      Object.defineProperty(window, 'launchQueue', { value: { setConsumer } });
    });
    await page.reload();
    await submit(page, 'xmpp-launch-handler', 'body', 'Hello');
    assert.equal(await textOf(page, 'output'), 'Done: chat ada@example.org');
  });
});
