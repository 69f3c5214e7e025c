import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { APP, compile, PACKAGE, readJson, ROOT, write } from './support/workspace.js';

const folder = join(APP, 'types');

describe('the published types', () => {
  const imports = Object.entries(readJson(PACKAGE, 'package.json').exports)
    .filter(([, target]) => target.types)
    .map(([entry]) => `import 'xmpp-elements${entry.slice(1)}';`);
  write(folder, { 'entries.ts': imports.join('\n') });

  for (const [resolution, module] of [
    ['bundler', 'esnext'],
    ['nodenext', 'nodenext'],
  ]) {
    it(`compile under ${resolution} resolution, and tell right usage from wrong`, async () => {
      const options = `--exactOptionalPropertyTypes --module ${module} --moduleResolution ${resolution}`;
      assert.equal(
        await compile(folder, options, 'entries.ts', 'host.ts', 'react.tsx', 'optional.tsx'),
        '',
      );
    });
  }

  it('share their Element with @xmpp/xml, whose global JSX leaves React’s tags alone', async () => {
    const types = 'node_modules/@types/xmpp__xml';
    cpSync(join(ROOT, types), join(folder, types), { recursive: true });
    write(folder, {
      'xml.ts': `
        import xml, { type Element } from '@xmpp/xml';
        const form = document.createElement('xmpp-data-form');
        form.stanza = xml('x');
        form.addEventListener('xmpp-submit', ({ detail }) => detail.form satisfies Element);`,
    });
    assert.equal(await compile(folder, '--module preserve', 'xml.ts', 'react.tsx'), '');
  });
});
