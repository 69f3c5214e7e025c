// Follows docs/recipes.md and docs/testing.md as printed.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { startDemo } from '../servers/demo-server.js';
import { landscape } from '../servers/pictures.js';
import { open, textOf } from './support/pages.js';
import {
  APP,
  CLONE,
  codeBlocks,
  install,
  read,
  run,
  TARBALL,
  WORKSPACE,
  write,
} from './support/workspace.js';

const FOLDER = join(WORKSPACE, 'recipes');
const PACKAGES = `@xmpp/client@0.14.0 strophe.js@5.0.0 react@19.3.1 react-dom@19.3.1 virtua@0.54.2 vite@8.4.4
  vitest@4.1.12 jsdom@29.1.1 happy-dom@21.0.4 @testing-library/react@16.3.3`;

/** The code blocks of both pages that begin with a file's name, by that name. */
const FILES = Object.fromEntries(
  ['docs/recipes.md', 'docs/testing.md']
    .flatMap((page) =>
      ['html', 'css', 'js', 'jsx'].flatMap((language) => codeBlocks(page, language)),
    )
    .map((code) => [/^(?:\/\/|\/\*|<!--) (\S+)/.exec(code)?.[1], code])
    .filter(([name]) => name),
);

/** Mounts the history with pictures of unstated size, which all wait for `release()`. */
const HISTORY_PAGE = `
  import { createRoot } from 'react-dom/client';
  import { provideSource } from 'xmpp-elements/source';
  import { History } from './history.jsx';
  const released = new Promise((resolve) => (window.release = resolve));
  async function resolveFile({ url }) {
    await released;
    const canvas = new OffscreenCanvas(400, 100 + 150 * (parseInt(url.split('/').at(-1)) % 4));
    canvas.getContext('2d');
    return canvas.convertToBlob();
  }
  provideSource(document.body, { resolveFile, policy: () => 'allow' });
  const picture = (i) => '<x xmlns="jabber:x:oob"><url>https://example.org/' + i + '.png</url></x>';
  const message = (i) => '<message><body>No. ' + i + '</body>' + (i % 3 ? '' : picture(i)) + '</message>';
  const root = createRoot(document.querySelector('#root'));
  window.show = (length) => root.render(<History messages={Array.from({ length }, (_, i) => message(i))} />);
  show(3000);`;

describe('the recipes', () => {
  let server;
  const onServer = (code) => code.replace(':5280/', `:${new URL(server.url).port}/`);

  before(async () => {
    server = await startDemo();
    write(FOLDER, {
      ...FILES,
      'package.json': '{ "private": true, "type": "module" }',
      'connection.js': onServer(read(CLONE, 'examples/connection.js')),
      'tags.test.jsx': read(APP, 'tags.test.jsx'),
    });
    await install(FOLDER, TARBALL, ...PACKAGES.split(/\s+/));
  });
  after(() => server?.stop());

  async function build(t, main) {
    write(FOLDER, { 'main.jsx': main });
    await run(FOLDER, 'npx', 'vite', 'build');
    return open(t, join(FOLDER, 'dist'));
  }

  it('a page with no build step runs a command', async (t) => {
    const page = await open(t, FOLDER, { html: onServer(read(CLONE, 'examples/no-build.html')) });
    await page.locator('xmpp-command >>> [part=command]::-p-text(uptime)').click();
    assert.match(await textOf(page, 'xmpp-command >>> [part~=note]'), /running/);
  });

  it('the React chat receives, sends and opens pictures', async (t) => {
    const page = await build(t, FILES['main.jsx']);
    await page.locator('xmpp-message-body >>> [part=consent]').click();
    write(FOLDER, { 'mine.png': landscape('mine', 240) });
    await (await page.$('xmpp-file-picker >>> input')).uploadFile(join(FOLDER, 'mine.png'));
    await page.type('[name=text]', 'For you\n');
    await page.waitForSelector('xmpp-message-body >>> ::-p-text(Thank you)');
    await page.locator('xmpp-message-body >>> [part=view]').click();
    assert.equal(await textOf(page, 'xmpp-viewer >>> [part=position]'), '1 of 2');
  });

  it('the virtual list starts at its end, follows it, and does not move as pictures load', async (t) => {
    const page = await build(t, HISTORY_PAGE);
    const isAtEnd = (last) =>
      page.waitForFunction(
        (last) => {
          const row = [...document.querySelectorAll('xmpp-message-body')].at(-1);
          const end = document.querySelector('#history').getBoundingClientRect().bottom;
          return (
            row?.stanza.includes(`No. ${last}<`) &&
            Math.abs(row.getBoundingClientRect().bottom - end) < 2
          );
        },
        {},
        last,
      );
    const tops = () =>
      page.$$eval('xmpp-message-body', (rows) =>
        rows.slice(-8).map((row) => Math.round(row.getBoundingClientRect().top)),
      );
    await isAtEnd(2999);
    await page.waitForSelector('xmpp-message-body >>> xmpp-attachment:state(loading)');
    const before = await tops();
    await page.evaluate(() => window.release());
    await page.waitForSelector('xmpp-message-body >>> xmpp-attachment:state(loaded)');
    await page.waitForSelector('xmpp-message-body >>> xmpp-attachment:state(loading)', {
      hidden: true,
    });
    assert.deepEqual(await tops(), before);
    await page.evaluate(() => window.show(3001));
    await isAtEnd(3000);
  });

  for (const environment of ['jsdom', 'happy-dom']) {
    it(`Vitest under ${environment} passes the manual’s test, and mounts every tag`, async () => {
      const output = await run(
        FOLDER,
        'npx',
        'vitest',
        'run',
        '--no-color',
        '--environment',
        environment,
      );
      assert.match(output, /Test Files +2 passed/);
    });
  }
});
