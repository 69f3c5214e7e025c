// The examples in docs/theming.md and docs/memory-adapter.md.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { aliases } from '../../.storybook/aliases.js';
import { chromiumOptions } from '../support/browser.js';

describe('the example', () => {
  let browser;
  before(async () => (browser = await puppeteer.launch(await chromiumOptions())));
  after(() => browser.close());

  async function run(script, markup = '') {
    const options = { entryPoints: [script], alias: aliases, bundle: true, write: false };
    const { outputFiles } = await build(options);
    const page = await browser.newPage();
    await page.setContent(markup);
    await page.addScriptTag({ content: outputFiles[0].text });
    return page;
  }

  it('of the memory adapter shows a picture, and changes it on a click', async () => {
    const page = await run('examples/memory-adapter.js');
    const shows = (color) =>
      page.waitForFunction(
        async (color) => {
          const image = document.querySelector('xmpp-avatar').shadowRoot.querySelector('img');
          return image && (await (await fetch(image.src)).text()).includes(`fill="${color}"`);
        },
        {},
        color,
      );
    await shows('red');
    await page.click('xmpp-avatar');
    await shows('blue');
  });

  it('of languages gives German, and its own English', async () => {
    const link = (more) => `<xmpp-launch-link jid="ada@example.org" qr ${more}></xmpp-launch-link>`;
    const page = await run('examples/language.js', link('') + link('lang="en-GB"'));
    const labels = await page.$$eval('>>> [part="copy"]', (all) => all.map((one) => one.innerText));
    assert.deepEqual(labels, ['Link kopieren', 'Copy the address']);
  });

  it('of a theme sets a colour for each scheme, a part and a state', async () => {
    const page = await run(
      aliases['xmpp-elements'],
      '<xmpp-launch-link jid="ada@example.org"></xmpp-launch-link><xmpp-avatar name="Ada"></xmpp-avatar>',
    );
    await page.addStyleTag({ path: 'examples/theme.css' });
    const style = (selector, name) =>
      page.$eval(selector, (one, name) => getComputedStyle(one)[name], name);
    for (const [value, color] of [
      ['light', 'rgb(11, 114, 97)'],
      ['dark', 'rgb(111, 224, 198)'],
    ]) {
      await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
      assert.equal(await style('>>> a', 'color'), color);
    }
    assert.equal(await style('>>> a', 'textTransform'), 'uppercase');
    await page.waitForSelector('xmpp-avatar:state(empty)');
    assert.equal(await style('xmpp-avatar', 'opacity'), '0.8');
  });
});
