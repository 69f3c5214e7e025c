import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { entries, openStorybook } from './storybook.js';

let storybook;
before(async () => (storybook = await openStorybook()));
after(() => storybook.close());

/** Runs in the page: the tags in a story that show nothing, though they have something to show. */
const blankTags = (root) =>
  [...root.querySelectorAll('*')]
    .filter((tag) => tag.localName.startsWith('xmpp-') && tag.checkVisibility())
    .filter((tag) => !tag.matches('xmpp-attachment:state(empty), xmpp-viewer:state(idle)'))
    .filter((tag) => !tag.shadowRoot?.childElementCount)
    .map((tag) => tag.localName);

describe('each story renders on its own and meets WCAG 2.2 AA, light and dark', () => {
  for (const { id } of entries.filter(({ type }) => type === 'story')) {
    it(id, async () => {
      storybook.takeProblems();
      await storybook.show(id);
      assert.ok(await storybook.page.$('#storybook-root #root-inner > *'));
      assert.deepEqual(await storybook.page.$eval('#storybook-root', blankTags), []);
      for (const theme of ['light', 'dark']) {
        await storybook.setTheme(theme);
        assert.deepEqual({ [theme]: await storybook.violations() }, { [theme]: [] });
      }
      assert.deepEqual(storybook.takeProblems(), []);
    });
  }
});

describe('each tag has a docs page with its API', () => {
  const { modules } = JSON.parse(readFileSync('custom-elements.json'));
  for (const tag of modules.flatMap(({ declarations }) => declarations)) {
    it(tag.tagName, async () => {
      const { page, origin } = storybook;
      await page.goto(`${origin}/iframe.html?viewMode=docs&id=tags-${tag.tagName}--docs`);
      await page.waitForSelector(`#storybook-docs ${tag.tagName}`);
      const table = await page.waitForSelector('.docblock-argstable');
      const names = await table.$$eval('td:first-child', (all) => all.map((td) => td.textContent));
      for (const { name } of [
        ...tag.attributes,
        ...tag.events,
        ...tag.cssParts,
        ...tag.cssStates,
      ]) {
        assert.ok(names.includes(name), `${name} is missing`);
      }
      assert.deepEqual(storybook.takeProblems(), []);
    });
  }
});

describe('Storybook', () => {
  it('opens on the chat app, and asks nothing of another origin', async () => {
    const { page, origin } = storybook;
    await page.goto(origin);
    const preview = await page.waitForFrame((frame) => frame.url().includes('iframe.html'));
    await preview.waitForSelector('chat-app .message');
    assert.deepEqual(storybook.takeProblems(), []);
  });

  for (const [tool, choice, outcome] of [
    ['Light', 'Dark', '[data-theme="dark"]'],
    ['English', 'Deutsch', 'xmpp-launch-link >>> ::-p-text(Link kopieren)'],
    ['Left to right', 'Right to left', 'chat-app:dir(rtl)'],
  ]) {
    it(`switches to ${choice} from the toolbar`, async () => {
      const { page } = storybook;
      await page.locator(`button::-p-text(${tool})`).click();
      await page.locator(`[role="listbox"] ::-p-text(${choice})`).click();
      const preview = await page.waitForFrame((frame) => frame.url().includes('iframe.html'));
      assert.ok(await preview.waitForSelector(outcome));
    });
  }
});
