import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { open, pictureOf } from './support/pages.js';
import { load, VCARD } from './support/samples.js';
import { APP, run } from './support/workspace.js';

const DATA = JSON.stringify({ stanza: VCARD });

const FRAMEWORKS = {
  React: {
    server: `
      import { renderToString } from 'react-dom/server';
      import { reactApp } from './rendered.js';
      console.log(renderToString(reactApp(${DATA})));`,
    browser: `
      import { hydrateRoot } from 'react-dom/client';
      import { reactApp } from './rendered.js';
      export const root = hydrateRoot(document.querySelector('main'), reactApp(${DATA}));`,
  },
  Vue: {
    server: `
      import { renderToString } from 'vue/server-renderer';
      import { vueApp } from './rendered.js';
      console.log(await renderToString(vueApp(${DATA})));`,
    browser: `
      import { vueApp } from './rendered.js';
      export const root = vueApp(${DATA}).mount('main');`,
  },
};

const HEAD = `
  <link rel="stylesheet" href="/node_modules/xmpp-elements/dist/placeholders.css">
  <style>#big { --xmpp-avatar-size: 5rem }</style>`;

/** Where each element is, but for an avatar's badge, which does not show until the upgrade. */
const boxes = (page) =>
  page.$$eval('main :not([slot])', (elements) =>
    elements.map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return `${element.localName} ${[x, y, width, height].map(Math.round).join(' ')}`;
    }),
  );

describe('a page rendered on the server', () => {
  for (const [name, { server, browser }] of Object.entries(FRAMEWORKS)) {
    it(`by ${name} hydrates, and nothing moves when the tags upgrade`, async (t) => {
      const body = await run(APP, process.execPath, '--input-type=module', '-e', server);
      const page = await open(t, APP, { html: `${HEAD}<main>${body.trim()}</main>` });
      const before = await boxes(page);
      await load(page, browser);
      await pictureOf(page, 'xmpp-avatar');
      await page.waitForSelector('xmpp-launch-link >>> [part=qr]');
      assert.deepEqual(await boxes(page), before);
    });
  }
});
