// Builds the page that opens each guide, and uses it on a real server. Run it with `node --test`.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { build, preview } from 'vite';
import { aliases } from '../../.storybook/aliases.js';
import { startEjabberd } from '../servers/ejabberd.js';
import { landscape } from '../servers/pictures.js';
import { startProsody } from '../servers/prosody.js';
import { chromiumOptions, newPage } from '../support/browser.js';
import { freePorts, HOST } from '../support/system.js';

const PAGES = ['avatars', 'message-list', 'send-sticker', 'launch', 'sign-up'];
const ADDRESS = 'ws://127.0.0.1:5280/xmpp-websocket';

const shows = (page, selector) => page.waitForSelector(selector, { visible: true });

describe('the page of the guide', () => {
  const folder = mkdtempSync(join(tmpdir(), 'guides-'));
  const [photo, sticker] = [join(folder, 'photo.png'), 'test/fixtures/pictures/still.gif'];
  let prosody, ejabberd, site, browser;

  before(async () => {
    writeFileSync(photo, landscape('photo'));
    prosody = await startProsody({
      accounts: { me: { contacts: ['ada'] }, ada: { avatar: landscape('ada') } },
      rooms: { tea: {} },
    });
    ejabberd = await startEjabberd();
    const [port] = await freePorts(1);
    const transform = (code, id) =>
      code.replace(ADDRESS, (id.includes('sign-up') ? ejabberd : prosody).url);
    const config = {
      configFile: false,
      logLevel: 'error',
      root: 'examples',
      plugins: [{ name: 'private-servers', transform }],
      resolve: {
        alias: Object.entries(aliases).map(([name, replacement]) => ({
          find: new RegExp(`^${name}$`),
          replacement,
        })),
      },
      build: {
        outDir: join(folder, 'site'),
        rolldownOptions: { input: PAGES.map((name) => `examples/${name}.html`) },
      },
      preview: { host: HOST, port },
    };
    await build(config);
    site = await preview(config);
    browser = await puppeteer.launch(await chromiumOptions());
  });

  after(async () => {
    await Promise.all([browser?.close(), site?.close(), prosody?.stop(), ejabberd?.stop()]);
    rmSync(folder, { recursive: true });
  });

  async function open(t, name) {
    const page = await newPage(browser);
    t.after(() => page.close());
    await page.goto(`${site.resolvedUrls.local[0]}${name}.html`);
    return page;
  }

  /** Opens a page, and waits until it is signed in, which Ada's picture shows. */
  async function signedIn(t, name) {
    const page = await open(t, name);
    await page.$eval('body', (body) =>
      body.insertAdjacentHTML('beforeend', '<xmpp-avatar id="probe" jid="ada@localhost">'),
    );
    await shows(page, '#probe:state(loaded)');
    return page;
  }

  const choose = async (page, file) => (await page.$('>>> input[type=file]')).uploadFile(file);
  const output = async (page) =>
    (await shows(page, 'output:not(:empty)')).evaluate(({ value }) => value);

  it('to avatars shows a picture', async (t) => {
    await shows(await open(t, 'avatars'), 'body > xmpp-avatar:state(loaded)');
  });

  it('to messages lists what is sent and received, with its files', async (t) => {
    const page = await signedIn(t, 'message-list');
    await page.type('[name=text]', '*Tea*?');
    await choose(page, photo);
    await page.click('form > button');
    await shows(page, 'li:nth-child(1) >>> strong');
    await shows(page, 'li:nth-child(2) >>> xmpp-attachment:state(loaded)');

    // A message to the user's own address comes back, as one from a contact would.
    await page.$eval('li xmpp-message-body', async ({ stanza, activeSource: source }) => {
      const message = (child) => `<message to="${source.jid}" type="chat">${child}</message>`;
      await source.send(message('<composing xmlns="http://jabber.org/protocol/chatstates"/>'));
      await source.send(message(stanza.getChild('body')));
    });
    await shows(page, 'li:nth-child(4) >>> strong');
    assert.equal(await page.$eval('li:nth-child(3)', (row) => row.checkVisibility()), false);
  });

  it('to messages loses neither text nor file while the server is away', async (t) => {
    const page = await signedIn(t, 'message-list');
    await prosody.kill();
    await page.waitForFunction(() => !document.querySelector('#probe').activeSource.jid);
    await choose(page, photo);
    await page.type('[name=text]', 'Still there?\n');
    await shows(page, 'xmpp-file-picker >>> [part=retry]');
    await prosody.restart();
    await page.waitForFunction(() => document.querySelector('#probe').activeSource.jid);
    await page.click('li > button');
    await page.click('xmpp-file-picker >>> [part=retry]');
    await shows(page, 'li:nth-child(2) >>> xmpp-attachment:state(loaded)');
    assert.equal(await page.$('li > button'), null);
  });

  it('to messages sends photos by touch on a phone, and swipes, zooms and closes them', async (t) => {
    const page = await newPage(browser);
    t.after(() => page.close());
    await page.setViewport({ width: 360, height: 720, hasTouch: true, isMobile: true });
    await page.goto(`${site.resolvedUrls.local[0]}message-list.html`);
    const [chooser] = await Promise.all([page.waitForFileChooser(), page.tap('>>> [part=choose]')]);
    await chooser.accept(['boat', 'camp', 'lighthouse'].map((name) => `stories/files/${name}.jpg`));
    await (await shows(page, '>>> [part=remove]')).tap();
    await page.waitForFunction(() => document.querySelector('xmpp-file-picker').activeSource.jid);
    await page.tap('form > button');
    const caption = await shows(
      page,
      'li:nth-child(2) >>> xmpp-attachment:state(loaded) >>> [part=caption]',
    );
    assert.equal(await caption.evaluate((each) => getComputedStyle(each).opacity), '1');

    const session = await page.createCDPSession();
    /** Moves each finger from the first two of its numbers to the last two. */
    async function drag(...fingers) {
      const touch = (type, touchPoints) =>
        session.send('Input.dispatchTouchEvent', { type, touchPoints });
      const at = (part) =>
        fingers.map(([x, y, toX, toY], id) => ({
          id,
          x: x + (toX - x) * part,
          y: y + (toY - y) * part,
        }));
      await touch('touchStart', at(0));
      for (let step = 1; step <= 10; step++) await touch('touchMove', at(step / 10));
      await touch('touchEnd', []);
    }
    const image = () => shows(page, 'xmpp-viewer >>> .slide:not([inert]) [part=image]');
    const comesTo = async (isRight) => page.waitForFunction(isRight, {}, await image());

    await page.tap('li >>> [part=view]');
    await shows(page, 'xmpp-viewer >>> ::-p-text(camp.jpg)');
    await drag([300, 250, 40, 250]);
    await shows(page, 'xmpp-viewer >>> ::-p-text(lighthouse.jpg)');
    await comesTo((image) => Math.round(image.getBoundingClientRect().left) === 0);
    await drag([150, 250, 60, 250], [210, 250, 300, 250]);
    await comesTo((image) => image.getBoundingClientRect().width > 700);
    await drag([40, 250, 340, 250]);
    await comesTo((image) => Math.round(image.getBoundingClientRect().left) === 0);
    await drag([20, 250, 170, 250], [340, 250, 190, 250]);
    await comesTo((image) => Math.round(image.getBoundingClientRect().width) === 360);
    await shows(page, 'xmpp-viewer >>> ::-p-text(2 of 2)');
    await drag([180, 200, 180, 500]);
    await page.waitForSelector('xmpp-viewer:state(idle)');
  });

  it('to stickers sends one, and shows it', async (t) => {
    const page = await signedIn(t, 'send-sticker');
    await choose(page, sticker);
    await shows(page, 'xmpp-cid-img:state(loaded)');
  });

  it('to launching joins a room', async (t) => {
    const page = await signedIn(t, 'launch');
    await page.click('xmpp-launch-link >>> a');
    await page.locator('xmpp-launch-handler >>> [part~=submit]').click();
    assert.equal(await output(page), `Joined tea@${prosody.rooms}`);
  });

  it('to forms makes an account with a CAPTCHA, and signs in', async (t) => {
    const page = await open(t, 'sign-up');
    await shows(page, 'xmpp-data-form >>> xmpp-media-field:state(loaded)');
    const answers = { username: 'newcomer', password: 'chosen', ocr: ejabberd.captchaAnswer() };
    for (const [name, text] of Object.entries(answers)) {
      await page.type(`xmpp-data-form >>> input[name=${name}]`, text);
    }
    await page.keyboard.press('Enter');
    assert.match(await output(page), /^Signed in as newcomer@localhost\//);
  });
});
