import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const AVATAR = `import 'xmpp-elements/avatar';`;
const ROSTER_APP = `${AVATAR}
  export { provideSource, XmppSource } from 'xmpp-elements/source';
  export { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';`;

const gzipped = (bytes) => gzipSync(bytes).length;

/** What an app loads before any `import()`. */
async function atStart(folder, contents) {
  const { metafile, outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    absWorkingDir: folder,
    outdir: 'out',
    format: 'esm',
    bundle: true,
    minify: true,
    splitting: true,
    metafile: true,
    write: false,
  });
  const chunks = new Set(['out/stdin.js']);
  let start = 0;
  for (const chunk of chunks) {
    start += gzipped(outputFiles.find(({ path }) => path === join(folder, chunk)).contents);
    for (const { kind, path } of metafile.outputs[chunk].imports) {
      if (kind === 'import-statement') chunks.add(path);
    }
  }
  return start;
}

/** The sizes of a built package in bytes, minified and gzipped with its dependencies. */
export async function measureSizes(packageDir) {
  const folder = resolve(packageDir);
  return {
    avatar: await atStart(folder, AVATAR),
    start: await atStart(folder, ROSTER_APP),
    bundle: gzipped(readFileSync(join(folder, 'dist/bundle.js'))),
  };
}
