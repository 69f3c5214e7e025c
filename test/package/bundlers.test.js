import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { open, pictureOf } from './support/pages.js';
import { FORM, VCARD, withStanza } from './support/samples.js';
import { APP, declaredTags, IS_RELEASE, write } from './support/workspace.js';

/** Each builds `main.js` into `dist/main.js` for production, with no alias or polyfill. */
const BUNDLERS = {
  Vite: (root) =>
    vite.build({
      root,
      configFile: false,
      logLevel: 'error',
      build: {
        rolldownOptions: { input: join(root, 'main.js'), output: { entryFileNames: 'main.js' } },
      },
    }),
  esbuild: (root) =>
    esbuild.build({
      absWorkingDir: root,
      entryPoints: ['main.js'],
      outdir: 'dist',
      format: 'esm',
      bundle: true,
      minify: true,
      splitting: true,
    }),
  async webpack(root) {
    const webpack = promisify(createRequire(join(root, 'main.js'))('webpack'));
    const output = { path: join(root, 'dist'), publicPath: '/' };
    const stats = await webpack({ mode: 'production', context: root, entry: './main.js', output });
    assert.deepEqual(stats.compilation.errors, []);
  },
};

const definedTags = (page) =>
  page.evaluate(
    (names) => names.filter((name) => customElements.get(name)),
    declaredTags().map(({ tagName }) => tagName),
  );

for (const [name, bundle] of Object.entries(IS_RELEASE ? BUNDLERS : { Vite: BUNDLERS.Vite })) {
  async function openBuilt(t, code, body = '') {
    const root = write(join(APP, name, t.name.replace(/\W+/g, '-')), { 'main.js': code });
    await bundle(root);
    return open(t, join(root, 'dist'), {
      html: `<script type="module" src="main.js"></script>${body}`,
    });
  }

  describe(`built with ${name}`, () => {
    it('a bare import of one tag defines that tag alone', async (t) => {
      const page = await openBuilt(
        t,
        `import 'xmpp-elements/avatar';`,
        withStanza('xmpp-avatar', VCARD),
      );
      await pictureOf(page, 'xmpp-avatar');
      assert.deepEqual(await definedTags(page), ['xmpp-avatar']);
    });

    it('a named import from the main entry defines every tag', async (t) => {
      const page = await openBuilt(
        t,
        `import { provideSource } from 'xmpp-elements'; window.kept = provideSource;`,
      );
      assert.equal((await definedTags(page)).length, declaredTags().length);
    });

    it('one React component defines its tag alone', async (t) => {
      const page = await openBuilt(
        t,
        `import { XmppAvatar } from 'xmpp-elements/react'; window.kept = XmppAvatar;`,
      );
      assert.deepEqual(await definedTags(page), ['xmpp-avatar']);
    });

    it('the source entry defines no tag', async (t) => {
      const page = await openBuilt(
        t,
        `import * as all from 'xmpp-elements/source'; window.source = new all.XmppSource();`,
      );
      assert.equal(await page.evaluate(() => typeof window.source.resolveAvatar), 'function');
      assert.deepEqual(await definedTags(page), []);
    });

    it('a submitted form is an Element of the app’s @xmpp/xml', async (t) => {
      const code = `
        import { Element } from '@xmpp/xml';
        import 'xmpp-elements/data-form';
        addEventListener('xmpp-submit', ({ detail: { form } }) => {
          window.submitted = [form instanceof Element, form.getChild('field').getChildText('value')];
        });`;
      const page = await openBuilt(t, code, withStanza('xmpp-data-form', FORM));
      await page.locator('xmpp-data-form >>> [part=submit]').click();
      assert.deepEqual(await (await page.waitForFunction(() => window.submitted)).jsonValue(), [
        true,
        'Ada',
      ]);
    });
  });
}
