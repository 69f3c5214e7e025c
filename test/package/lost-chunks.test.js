// After a deployment, the files that an open page has yet to load on demand may be gone.
import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { build } from 'esbuild';
import { open } from './support/pages.js';
import { APP, write } from './support/workspace.js';

const MAIN = `
  import { XmppSource } from 'xmpp-elements/source';
  import { memoryAdapter } from 'xmpp-elements/adapters/memory';
  window.source = new XmppSource(memoryAdapter(), { persist: true });`;

it('clear() and publishAvatar() reject with an XmppError when their code does not load', async (t) => {
  const root = write(join(APP, 'lost-chunks'), { 'main.js': MAIN });
  const dist = join(root, 'dist');
  const options = { format: 'esm', bundle: true, splitting: true };
  await build({ ...options, entryPoints: [join(root, 'main.js')], outdir: dist });
  const lost = readdirSync(dist).filter((name) => /^(disk-cache|publisher)-/.test(name));
  assert.equal(lost.length, 2);
  for (const name of lost) rmSync(join(dist, name));

  const html = '<script type="module" src="main.js"></script>';
  const page = await open(t, dist, { html, expected: /404/ });
  const outcomes = await page.evaluate(async () => {
    const all = await Promise.allSettled([
      window.source.clear(),
      window.source.publishAvatar(null),
    ]);
    return all.map(({ reason }) => `${reason?.name} ${reason?.code}`);
  });
  assert.deepEqual(outcomes, ['XmppError forbidden', 'XmppError offline']);
});
