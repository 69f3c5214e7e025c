// Follows the README, the tutorial and docs/frameworks.md as printed, on the Prosody of `npm run server`.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { startDemo } from '../servers/demo-server.js';
import { landscape } from '../servers/pictures.js';
import { HOST } from '../support/system.js';
import { open, openServed, pictureOf, textOf } from './support/pages.js';
import {
  CLONE,
  codeBlocks,
  install,
  IS_RELEASE,
  read,
  run,
  TARBALL,
  WORKSPACE,
  write,
} from './support/workspace.js';

const [README, TUTORIAL, FRAMEWORKS] = ['README.md', 'docs/tutorial.md', 'docs/frameworks.md'];
const APP = join(WORKSPACE, 'first-steps');

const block = (page, language, start) =>
  codeBlocks(page, language).find((code) => code.startsWith(start));

/** The code block that begins with a file's name, as that file. */
const file = (page, language, name) => ({ [name]: block(page, language, `// ${name}\n`) });

const SET_UP = block(README, 'sh', 'npm init');
const [NO_SERVER, HTML] = codeBlocks(README, 'html');
const EXAMPLE = {
  'index.html': HTML,
  ...file(README, 'js', 'main.js'),
  ...file(FRAMEWORKS, 'js', 'empty.js'),
};
const [TURBOPACK, NEXT_WEBPACK] = codeBlocks(FRAMEWORKS, 'js').filter((code) =>
  code.startsWith('// next.config.mjs\n'),
);

const shell = (script) => run(APP, 'sh', '-ec', script);
// Without `--force`, Vite would keep the dependencies of the last page, and reload this one.
const openVite = (t) => openServed(t, APP, 'vite', '--force', '--host', HOST);

let server;

/** The tests' server has a port of its own. Nothing else in the code changes. */
function save(files) {
  const port = `:${new URL(server.url).port}/`;
  for (const [name, code] of Object.entries(files))
    write(APP, { [name]: code.replace(':5280/', port) });
}

/** Ada publishes by PEP alone. Only a page that has asked for such news hears it. */
async function followsAda(page) {
  const first = await pictureOf(page, 'xmpp-avatar');
  await server.changeAvatar();
  await pictureOf(page, 'xmpp-avatar', first);
}

describe('from an empty folder', () => {
  before(async () => {
    mkdirSync(APP);
    const pinned = SET_UP.replace('@xmpp/client vite', '@xmpp/client@0.14.0 vite@8.4.4');
    // Installing from git builds the library once more, which only a release waits for.
    const library = `${IS_RELEASE ? `git+file://${CLONE}` : TARBALL} --prefer-offline --no-audit`;
    await shell(pinned.replace('git+file:///path/to/xmpp-elements', library));
    server = await startDemo();
  });
  after(() => server?.stop());

  it('the README’s commands install no React', () => {
    assert.ok(!existsSync(join(APP, 'node_modules/react')));
  });

  it('the README’s first page shows its tags with no server', async (t) => {
    save({ 'index.html': NO_SERVER });
    const page = await openVite(t);
    assert.equal(await textOf(page, 'xmpp-avatar >>> [part=initials]'), 'AB');
    assert.equal(await textOf(page, 'xmpp-message-body >>> strong'), '*four*');
    assert.match(await textOf(page, 'xmpp-message-body >>> a'), /^xmpp:tea@/);
  });

  it('the README’s example follows a picture, served by Vite', async (t) => {
    save(EXAMPLE);
    await followsAda(await openVite(t));
  });

  it('the tutorial ends in a chat with pictures', async (t) => {
    assert.equal(block(TUTORIAL, 'sh', 'npm init'), SET_UP);
    save({
      'index.html': codeBlocks(TUTORIAL, 'html')[0],
      'main.js': codeBlocks(TUTORIAL, 'js').join('\n'),
    });
    const page = await openVite(t);
    await followsAda(page);
    const shown = (selector) =>
      page
        .locator(`${selector} >>> img[part=image]`)
        .filter((image) => image.naturalWidth > 0)
        .wait();

    await page.locator('#log >>> [part=consent]').click();
    await shown('#log');

    await page.type('[name=text]', 'Hello *Ada*\n');
    assert.match(await textOf(page, '.mine >>> strong'), /Ada/);
    await page.waitForSelector('#log >>> ::-p-text(Tea at four?)');

    write(WORKSPACE, { 'mine.png': landscape('mine', 240) });
    await (await page.$('xmpp-file-picker >>> input')).uploadFile(join(WORKSPACE, 'mine.png'));
    await page.click('form > button');
    await shown('.mine');
    await page.waitForSelector('#log >>> ::-p-text(Thank you)');
  });

  it('Vite builds the README’s example', async (t) => {
    save(EXAMPLE);
    await shell('npx vite build');
    await followsAda(await open(t, join(APP, 'dist')));
  });

  if (!IS_RELEASE) return;

  describe('with the other tools installed', () => {
    const TOOLS = 'webpack@5.114.1 webpack-cli@7.3.3 esbuild@0.27.7 next@16.5.3';
    before(() => install(APP, ...TOOLS.split(' '), 'react@18.3.1', 'react-dom@18.3.1'));

    it('webpack builds it, with its fix', async (t) => {
      save({ ...EXAMPLE, ...file(FRAMEWORKS, 'js', 'webpack.config.mjs') });
      await shell(`rm -rf dist; ${block(FRAMEWORKS, 'sh', 'npx webpack')}`);
      const html = HTML.replace(/<script.*/, block(FRAMEWORKS, 'html', '<script'));
      await followsAda(await open(t, APP, { html }));
    });

    it('esbuild builds it, with its fix', async (t) => {
      save(EXAMPLE);
      await shell(`rm -rf dist; ${block(FRAMEWORKS, 'sh', 'npx esbuild')}`);
      await followsAda(await open(t, APP, { html: HTML.replace('main.js', 'dist/main.js') }));
    });

    for (const [flag, config] of Object.entries({
      '--turbopack': TURBOPACK,
      '--webpack': NEXT_WEBPACK,
    })) {
      it(`Next ${flag} builds it with its fix, and hydrates a component`, async (t) => {
        save({
          ...EXAMPLE,
          'next.config.mjs': config,
          ...file(FRAMEWORKS, 'jsx', 'app/page.jsx'),
          ...file(FRAMEWORKS, 'jsx', 'app/connect.jsx'),
          'app/layout.jsx': `
            import 'xmpp-elements/placeholders.css';
            export default ({ children }) => <html><body>{children}</body></html>;`,
        });
        await shell(`npx next build ${flag}`);
        assert.match(read(APP, '.next/server/app/index.html'), /<xmpp-avatar/);
        await followsAda(await openServed(t, APP, 'next', 'start', '--hostname', HOST));
      });
    }

    it('the React example follows a picture in React 18', async (t) => {
      const html =
        '<!doctype html><div id="root"></div><script type="module" src="main.jsx"></script>';
      save({ 'index.html': html, ...file(FRAMEWORKS, 'jsx', 'main.jsx') });
      await followsAda(await openVite(t));
    });
  });
});
