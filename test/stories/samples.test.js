// The code under "Show code", and the controls.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { aliases } from '../../.storybook/aliases.js';
import { entries, openStorybook } from './storybook.js';

let storybook, blank, library;
before(async () => {
  storybook = await openStorybook();
  const options = {
    entryPoints: [aliases['xmpp-elements']],
    bundle: true,
    format: 'esm',
    write: false,
  };
  library = (await build(options)).outputFiles[0].text;
  // In a window of its own, so that both pages get frames.
  blank = await (await storybook.page.browser().createBrowserContext()).newPage();
  await blank.setViewport({ width: 1000, height: 2000 });
  await blank.setRequestInterception(true);
});
after(() => storybook.close());

/** Runs in a page: the tags in an element, with their states, texts and pictures. */
function lookOf(root) {
  const walk = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return node.data.replace(/\s+/g, '');
    if (/^(script|style)$/.test(node.localName)) return '';
    const own = node.localName?.startsWith('xmpp-') ? `[${node.localName} ${node.state}]` : '';
    const picture = node.naturalWidth ? `[${node.naturalWidth} px]` : '';
    const children = [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes];
    return own + picture + children.map(walk).join('');
  };
  return walk(root);
}

/** Opens a page that has the package and the sample, and nothing else. Returns its errors. */
async function paste(code) {
  const errors = [];
  const url = `${storybook.origin}/pasted.html`;
  const imports = `<script type="importmap">{ "imports": { "xmpp-elements": "/library.js" } }</script>`;
  const body = `<!doctype html><meta charset="utf-8">${imports}<body>${code}<script type="module" src="/library.js"></script>`;
  blank.removeAllListeners('request').removeAllListeners('pageerror');
  blank.on('pageerror', ({ message }) => errors.push(message));
  blank.on('request', (request) => {
    if (request.url() === url) return request.respond({ contentType: 'text/html', body });
    if (!request.url().endsWith('/library.js')) return request.continue();
    return request.respond({ contentType: 'text/javascript', body: library });
  });
  await blank.goto(url);
  return errors;
}

async function until(read, isDone) {
  for (
    const deadline = Date.now() + 15_000;
    ;
    await new Promise((resolve) => setTimeout(resolve, 50))
  ) {
    const value = await read();
    if (isDone(value) || Date.now() > deadline) return value;
  }
}

describe('each sample, pasted into a page, shows what its story shows, or says that it needs a connection', () => {
  for (const { id } of entries.filter(({ type }) => type === 'docs')) {
    it(id, async () => {
      const { page, origin } = storybook;
      await page.goto(`${origin}/iframe.html?viewMode=docs&id=${id}&globals=a11y.manual:!true`);
      await page.waitForSelector('.docblock-code-toggle');
      for (const preview of await page.$$('.sb-anchor')) {
        await preview.scrollIntoView();
        const story = await preview.waitForSelector('[data-theme]:has(*)');
        await preview.$eval('.docblock-code-toggle', (button) => button.click());
        const source = await preview.waitForSelector('pre.prismjs');
        const code = await until(
          () => source.evaluate((pre) => pre.innerText),
          (text) => text.includes('<xmpp-'),
        );
        assert.doesNotMatch(code, /…|\[object|[\w+/]{3000}/);
        const errors = await paste(code);
        assert.ok((await blank.$('>>> :not(:defined)')) === null && code.includes('<xmpp-'), code);
        if (!/<!--.*needs a connection/.test(code)) {
          const looks = async () => [
            await blank.$eval('body', lookOf),
            await story.evaluate(lookOf),
          ];
          const isSettled = ([pasted, told]) => pasted === told && !told.includes(' loading]');
          assert.equal(...(await until(looks, isSettled)), code);
        }
        assert.deepEqual(errors, []);
      }
    });
  }
});

/** Runs in the page: the controls of a story whose new value does not change what it renders. */
async function idleControls(storyId) {
  const preview = window.__STORYBOOK_PREVIEW__;
  const { argTypes, initialArgs } = await preview.loadStory({ storyId });
  const root = document.querySelector('#storybook-root');
  const markup = () => root.innerHTML + [...root.querySelectorAll('*')].map(({ stanza }) => stanza);
  const idle = [];
  for (const [name, { control, options }] of Object.entries(argTypes)) {
    if (!control || control.disable) continue;
    const old = initialArgs[name];
    const other =
      options?.find((each) => each !== old) ??
      (typeof old === 'boolean' ? !old : old + (typeof old === 'number' ? 1 : 'x'));
    const before = markup();
    await preview.onUpdateArgs({ storyId, updatedArgs: { [name]: other } });
    for (let frames = 0; frames < 60 && markup() === before; frames++)
      await new Promise(requestAnimationFrame);
    if (old === undefined || markup() === before) idle.push(name);
  }
  await preview.onResetArgs({ storyId });
  return idle;
}

it('every control changes its story', async () => {
  const idle = {};
  for (const { id } of entries.filter(({ type }) => type === 'story')) {
    const hasControls = async (storyId) => {
      const { argTypes } = await window.__STORYBOOK_PREVIEW__.loadStory({ storyId });
      return Object.values(argTypes).some(({ control }) => control && !control.disable);
    };
    if (!(await storybook.page.evaluate(hasControls, id))) continue;
    await storybook.show(id);
    const names = await storybook.page.evaluate(idleControls, id);
    if (names.length) idle[id] = names;
  }
  assert.deepEqual(idle, {});
});
