import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { startProsody } from '../servers/prosody.js';
import { open, pictureOf } from './support/pages.js';
import { PHOTO } from './support/samples.js';
import { CLONE, codeBlocks, install, TARBALL, WORKSPACE, write } from './support/workspace.js';

const WAYS = { 'a git URL': `git+${pathToFileURL(CLONE)}`, 'the tarball': TARBALL };

describe('the README’s example, in a new app', () => {
  for (const [way, spec] of Object.entries(WAYS)) {
    it(`shows an avatar from Prosody, installed from ${way}`, async (t) => {
      const server = await startProsody({
        accounts: { me: { contacts: ['ada'] }, ada: { avatar: PHOTO } },
      });
      t.after(server.stop);
      const example = (language) =>
        codeBlocks('README.md', language)[0]
          .replace(/wss:[^'"]+/, server.url)
          .replace(/(?<=password: ')[^']+/, server.password)
          .replaceAll('example.org', server.domain);

      const root = write(join(WORKSPACE, way.replaceAll(' ', '-')), {
        'package.json': '{ "private": true, "type": "module" }',
        'index.html': `<!doctype html><script type="module" src="main.js"></script>${example('html')}`,
        'main.js': example('js'),
      });
      await install(root, spec, '@xmpp/client@0.14.0');
      await build({ root, configFile: false, logLevel: 'error' });

      const page = await open(t, join(root, 'dist'));
      const url = await pictureOf(page, 'xmpp-avatar');
      const bytes = await page.evaluate(
        async (url) => [...new Uint8Array(await (await fetch(url)).arrayBuffer())],
        url,
      );
      assert.deepEqual(Buffer.from(bytes), PHOTO);
    });
  }
});
