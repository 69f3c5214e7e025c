import { createRequire } from 'node:module';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const PREFIX = '/__bundled__/';

/** A browser cannot import these as they are. Each client library keeps its own XML classes. */
const COMMONJS = [
  '@rgrove/parse-xml',
  '@sinonjs/fake-timers',
  'axe-core',
  'events',
  'jsqr',
  'punycode/punycode.js',
  'stanza',
];
const MODULES = ['@xmpp/client', 'exifreader', 'fast-check', 'strophe.js', 'vue'];
/** The older version in `test/hosts`. */
const OLD_CLIENT = '@xmpp/client@0.13';

// The `browser` field of @xmpp/resolve misses the file that imports this.
export const withoutDns = {
  name: 'without-dns',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:dns$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export default {}' }));
  },
};

function entry(name) {
  if (name === OLD_CLIENT)
    return `export { client } from './test/hosts/node_modules/@xmpp/client';`;
  if (MODULES.includes(name)) {
    const fallback = `import * as all from '${name}'; export default all.default ?? all;`;
    return `export * from '${name}'; ${fallback}`;
  }
  const names = Object.keys(require(name)).filter((key) => key !== 'default');
  return `import all from '${name}'; export default all; export const { ${names} } = require('${name}');`;
}

async function bundle(name) {
  const { outputFiles } = await build({
    stdin: { contents: entry(name), resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    // The fake timers require it only in Node.
    external: ['util'],
    logLevel: 'error',
    define: {
      global: 'globalThis',
      __VUE_OPTIONS_API__: 'true',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
    plugins: [withoutDns],
  });
  return outputFiles[0].text;
}

/** Serves each package that is or holds CommonJS as one ES module. */
export function commonjsPlugin() {
  const bundles = new Map([...COMMONJS, ...MODULES, OLD_CLIENT].map((name) => [name, undefined]));
  return {
    name: 'commonjs',
    resolveImport: ({ source }) => (bundles.has(source) ? `${PREFIX}${source}.js` : undefined),
    // ltx ships the same code as ES modules. All who import it get those, so Element is one class.
    transformImport: ({ source }) => source.replace('/ltx/lib/', '/ltx/src/'),
    serve({ path }) {
      const name = path.slice(PREFIX.length, -'.js'.length);
      if (!path.startsWith(PREFIX) || !bundles.has(name)) return undefined;
      if (!bundles.get(name)) bundles.set(name, bundle(name));
      return bundles.get(name);
    },
  };
}
