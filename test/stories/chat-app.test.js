import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { openStorybook } from './storybook.js';

describe('the chat app', () => {
  let storybook;
  let page;

  const click = (selector) => page.locator(selector).click();
  const type = (selector, text) => page.locator(selector).fill(text);
  const sees = (selector) => page.waitForSelector(selector, { visible: true });
  const open = (name) => click(`.entry ::-p-text(${name})`);
  const pictureOf = async (avatar) => (await sees(`${avatar} >>> img`)).evaluate(({ src }) => src);
  const figure = (name) =>
    page.$eval(`.figures ::-p-text(${name})`, (term) =>
      Number(term.nextElementSibling.textContent),
    );

  /** Waits until an avatar shows another picture than that. */
  const changes = (avatar, old) =>
    page.waitForFunction(
      (avatar, old) => {
        const image = document.querySelector(avatar).shadowRoot.querySelector('img');
        return image && image.src !== old;
      },
      {},
      avatar,
      old,
    );

  const isAccessible = async () => assert.deepEqual(await storybook.violations(), []);

  before(async () => ({ page } = storybook = await openStorybook()));
  after(() => storybook.close());
  beforeEach(async () => {
    await storybook.show('demo--live');
    await storybook.show('demo--chat-app');
    await sees('.message');
  });
  afterEach(() => assert.deepEqual(storybook.takeProblems(), []));

  it("changes a friend's picture in the roster and in the room", async () => {
    const [roster, room] = ['nav [jid="chidi@example.org"]', '.message [jid$="/Chidi"]'];
    const old = await pictureOf(roster);
    await changes(roster, old);
    await changes(room, old);
  });

  it('sends text as text, and gets a sticker back', async () => {
    await open('Mei');
    await type('.composer input', '<b>Tea?</b>');
    await page.keyboard.press('Enter');
    const body = await sees('.message.own xmpp-message-body >>> [part="body"]');
    assert.equal(await body.evaluate(({ textContent }) => textContent), '<b>Tea?</b>');
    await sees('.message:not(.own) xmpp-message-body >>> img');
    await isAccessible();
  });

  it('shows the answer to a sticker from the cache', async () => {
    await click('.restless input');
    await sees('.tray button:last-child xmpp-cid-img:state(loaded)');
    const hits = await figure('Cache hits');
    await click('.tray button');
    await sees('.message.own xmpp-message-body >>> img');
    await sees('.message.own + .message xmpp-message-body >>> img');
    await page.waitForFunction(
      (hits) => document.querySelectorAll('.figures dd')[1].textContent > hits,
      {},
      hits,
    );
    await click('wire-log summary');
    const newest = await sees('wire-log details[open] pre');
    assert.match(
      await newest.evaluate(({ textContent }) => textContent),
      /^<message.+<img src="cid:/s,
    );
  });

  it("shows a friend's photo, voice message and document", async () => {
    await sees('.message xmpp-message-body >>> xmpp-attachment >>> [part="image"]');
    await open('Omar');
    await sees('.message xmpp-message-body >>> ::-p-text(scones.txt)');
    await sees('.message xmpp-message-body >>> audio');
    await isAccessible();
  });

  it('sends a file that is attached, pasted or dropped, and says why one is refused', async () => {
    const transfer = (type, name, size) =>
      page.$eval(
        '.composer input',
        (input, type, name, size) => {
          const data = new DataTransfer();
          data.items.add(new File([new Uint8Array(size)], name));
          const init = { bubbles: true, clipboardData: data, dataTransfer: data };
          input.dispatchEvent(new (type === 'drop' ? DragEvent : ClipboardEvent)(type, init));
        },
        type,
        name,
        size,
      );
    await open('Mei');
    await (
      await page.$('xmpp-file-picker >>> input[type=file]')
    ).uploadFile('test/fixtures/pictures/photo.jpg');
    await click('.composer .primary');
    await sees('.message.own xmpp-message-body >>> [part="image"]');
    for (const type of ['paste', 'drop']) {
      await transfer(type, `${type}.zip`, 99);
      await click('.composer .primary');
      await sees(`.message.own xmpp-message-body >>> ::-p-text(${type}.zip)`);
    }
    await transfer('drop', 'huge.zip', 11e6);
    await click('.composer .primary');
    await sees('xmpp-file-picker >>> [part="error"]');
    await isAccessible();
  });

  it('keeps a draft and a tray for each conversation, and scrolls to what was sent', async () => {
    const state = () =>
      page.$eval('.composer', (form) => [
        form.querySelector('input').value,
        form.querySelector('xmpp-file-picker:not([hidden])').files.length,
      ]);
    await type('.composer input', 'For the room');
    await (
      await page.$('xmpp-file-picker >>> input[type=file]')
    ).uploadFile('test/fixtures/pictures/photo.jpg');
    await open('Mei');
    assert.deepEqual(await state(), ['', 0]);
    await open('Tea room');
    assert.deepEqual(await state(), ['For the room', 1]);
    await page.$eval('.log', (log) => log.scrollTo(0, -500));
    await click('.composer .primary');
    const sent = await sees('.message.own xmpp-message-body >>> ::-p-text(For the room)');
    assert.ok(await sent.isIntersectingViewport());
  });

  it('opens a photo in the viewer', async () => {
    await click('.message xmpp-message-body >>> [part="view"]');
    await sees('xmpp-viewer >>> ::-p-text(1 of 3)');
    await isAccessible();
  });

  it('enters the garden after a wrong answer and a right one', async () => {
    await open('Secret garden');
    await type('main xmpp-data-form >>> input', 'turnip');
    await page.keyboard.press('Enter');
    await sees('main xmpp-data-form >>> [part="error"]');
    await isAccessible();
    await click('.text-button');
    await sees('main xmpp-data-form:state(loaded)');
    await type('main xmpp-data-form >>> input', 'mango');
    await page.keyboard.press('Enter');
    await sees('.occupants [jid="garden@rooms.example.org/Chidi"]:state(loaded)');
  });

  it('follows an invitation through the dialog and its CAPTCHA', async () => {
    await open('Chidi');
    await sees('main xmpp-launch-link >>> [part="inviter"]');
    await sees('main xmpp-launch-link >>> [part="qr"]');
    await click('main xmpp-launch-link >>> a');
    await click('xmpp-launch-handler >>> [part="submit"]');
    await type('xmpp-launch-handler >>> input[name="ocr"]', 'tulip');
    await isAccessible();
    await page.keyboard.press('Enter');
    await sees('main ::-p-text(Secret garden)');
    await sees('.composer');
  });

  it('publishes a new picture, which the room shows too', async () => {
    const [own, inRoom] = ['.me xmpp-avatar', '.occupants [jid$="/Robin"]'];
    const old = await pictureOf(own);
    await open('Robin');
    const input = await page.waitForSelector('xmpp-avatar-picker >>> input[type="file"]');
    await input.uploadFile('test/fixtures/pictures/photo.jpg');
    await sees('xmpp-avatar-picker:state(editing)');
    await isAccessible();
    await click('xmpp-avatar-picker >>> [part="submit"]');
    await changes(own, old);
    await open('Tea room');
    await changes(inRoom, old);
  });

  it('renders each sample of the playground with its tag', async () => {
    await click('.tabs [value="playground"]');
    for (const [sample, tag] of Object.entries({
      CAPTCHA: 'xmpp-data-form',
      vCard: 'xmpp-avatar',
      File: 'xmpp-attachment',
      Command: 'xmpp-command',
      Invitation: 'xmpp-launch-link',
      Form: 'xmpp-data-form',
      Sticker: 'xmpp-message-body',
      Table: 'xmpp-data-form',
      'Launch file': 'xmpp-launch-link',
    })) {
      await click(`.chips ::-p-text(${sample})`);
      await sees(`.shown ${tag}:state(loaded)`);
    }
    await isAccessible();
  });

  it('renders a pasted stanza, and says what is wrong with a broken one', async () => {
    await click('.tabs [value="playground"]');
    await type('#stanza', '<message><body>Pasted</body></message>');
    await sees('.shown xmpp-message-body >>> ::-p-text(Pasted)');
    await type('#stanza', '<vCard xmlns="vcard-temp"><PHOTO><BINVAL>AAAA</BINVAL></PHOTO></vCard>');
    await sees('.shown .error::-p-text(unsupported-type)');
    await type('#stanza', '<message><body>');
    const note = await sees('.shown [role="status"]');
    assert.match(await note.evaluate(({ textContent }) => textContent), /line 1/);
  });
});
