import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';

const AVATAR = `import 'xmpp-elements/avatar';`;
const ROSTER_APP = `${AVATAR}
  export { provideSource, XmppSource } from 'xmpp-elements/source';
  export { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';`;

const gzipped = (bytes) => gzipSync(bytes).length;

/** esbuild gives each piece that on-demand code shares a file of its own, which compresses less well. */
async function withEsbuild(folder, contents) {
  const { metafile, outputFiles } = await esbuild.build({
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

async function withVite(folder, contents) {
  const entry = join(folder, 'app.js');
  const { output } = await vite.build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    plugins: [
      {
        resolveId: (id) => (id === entry ? id : null),
        load: (id) => (id === entry ? contents : null),
      },
    ],
    build: {
      write: false,
      modulePreload: false,
      rollupOptions: { input: entry, preserveEntrySignatures: 'allow-extension' },
    },
  });
  const chunks = new Set([output.find(({ isEntry }) => isEntry)]);
  for (const { imports } of chunks) {
    for (const name of imports) chunks.add(output.find(({ fileName }) => fileName === name));
  }
  return [...chunks].reduce((sum, { code }) => sum + gzipped(code), 0);
}

/** What an app loads before any `import()`, by bundler. */
const atStart = async (folder, contents) => ({
  vite: await withVite(folder, contents),
  esbuild: await withEsbuild(folder, contents),
});

/** The sizes of a built package in bytes, minified and gzipped with its dependencies. */
export async function measureSizes(packageDir) {
  const folder = resolve(packageDir);
  return {
    avatar: await atStart(folder, AVATAR),
    start: await atStart(folder, ROSTER_APP),
    bundle: gzipped(readFileSync(join(folder, 'dist/bundle.js'))),
  };
}
