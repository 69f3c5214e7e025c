import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { installExample } from './support/examples.js';
import { open, pictureOf, textOf } from './support/pages.js';
import { bundleIn, connect } from './support/samples.js';
import { APP, CLONE, codeBlocks, declaredTags, IS_RELEASE, run } from './support/workspace.js';

describe('the examples', () => {
  it('plain: one script tag shows a picture, initials and a link', async (t) => {
    const page = await open(t, await installExample('plain'));
    await pictureOf(page, 'xmpp-avatar');
    assert.equal(await textOf(page, '[name="Tove Lind"] >>> [part=initials]'), 'TL');
    const href = await page.$eval('xmpp-launch-link >>> a', (link) => link.href);
    assert.equal(href, 'xmpp:tea@rooms.example.org?join');
  });

  for (const name of IS_RELEASE ? ['react', 'vue'] : []) {
    it(`${name}: type-checks, follows a picture and hears an event`, async (t) => {
      const folder = await installExample(name);
      // Only this example has the compiler that checks templates.
      if (name === 'vue') cpSync(join(APP, 'types/Wrong.vue'), join(folder, 'src/Wrong.vue'));
      await run(folder, 'npm', 'run', 'build');

      const page = await open(t, join(folder, 'dist'));
      const first = await pictureOf(page, 'xmpp-avatar');
      await page.click('button');
      await pictureOf(page, 'xmpp-avatar', first);
      await page.click('xmpp-launch-link >>> a');
      assert.equal(await textOf(page, 'output'), 'tea@rooms.example.org');
    });
  }

  it('docs/tags.md: each tag has one, and it loads', async (t) => {
    const page = await open(t, APP, { html: '<body></body>' });
    const { adapter } = await connect(page, await bundleIn(page));
    const photo = readFileSync(join(CLONE, 'test/fixtures/pictures/photo.jpg'));
    await adapter.evaluate((adapter, bytes) => adapter.host(new Uint8Array(bytes)), [...photo]);

    const restingStates = {
      'xmpp-avatar-picker': 'idle',
      'xmpp-file-picker': 'idle',
      'xmpp-viewer': 'idle',
      'xmpp-launch-handler': undefined,
    };
    const shown = [];
    for (const html of codeBlocks('docs/tags.md', 'html')) {
      const [name] = /xmpp-[\w-]+/.exec(html);
      await page.evaluate((html) => (document.body.innerHTML = html), html);
      const isSettled = (state) => {
        const tag = document.body.firstElementChild;
        return tag.hasUpdated && !tag.error && tag.state === state;
      };
      await page.waitForFunction(
        isSettled,
        {},
        name in restingStates ? restingStates[name] : 'loaded',
      );
      shown.push(name);
    }
    assert.deepEqual(
      shown.sort(),
      declaredTags()
        .map(({ tagName }) => tagName)
        .sort(),
    );
  });
});
