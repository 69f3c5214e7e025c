import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { bundleLicenses, LICENSE_COMMENT } from './scripts/bundle-licenses.js';
import { htmlCustomData, webTypes } from './scripts/editor-data.js';
import { optionalUndefined } from './scripts/optional-undefined.js';
import { readTags } from './scripts/read-manifest.js';

const packageJson = JSON.parse(readFileSync('package.json', 'utf8'));

const entries = Object.values(packageJson.exports)
  .map((target) => target.default)
  .filter((file) => file?.endsWith('.js'))
  .map((file) => file.replace('./dist/', 'src/').replace(/\.js$/, '.ts'));

const assets = {
  name: 'assets',
  generateBundle() {
    const tags = readTags();
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    emit('placeholders.css', readFileSync('src/placeholders.css'));
    emit('html-custom-data.json', JSON.stringify(htmlCustomData(tags)));
    emit('web-types.json', JSON.stringify(webTypes(tags, packageJson)));
  },
};

/** Marks React's components for frameworks with server components. Rollup drops it from a source. */
const useClient = ({ name }) => (/^react\/(?!index$)/.test(name) ? "'use client';" : '');

/** Every tag needs `Element` of @xmpp/xml, whose entry would cost an app 3 kB more for a parser. */
const isExternal = (id, importer = '') =>
  /^(?!src\/)[@a-z][^:]/i.test(id) && !(id === '@xmpp/xml' && /xml.element\.ts$/.test(importer));

/** Lets the bundle's source map lead on from the first build's files to the TypeScript. */
const loadWithMaps = {
  name: 'load-with-maps',
  load(id) {
    if (!id.startsWith(resolve('dist')) || !existsSync(`${id}.map`)) return null;
    return { code: readFileSync(id, 'utf8'), map: readFileSync(`${id}.map`, 'utf8') };
  },
};

export default [
  {
    input: entries,
    external: isExternal,
    treeshake: { moduleSideEffects: (id) => /src.(elements.[\w-]+.|testing.)?index\.ts$/.test(id) },
    // The entries that hold only types are meant to be empty.
    onwarn: (warning, warn) => warning.code === 'EMPTY_BUNDLE' || warn(warning),
    output: {
      dir: 'dist',
      preserveModules: true,
      preserveModulesRoot: 'src',
      banner: useClient,
      sourcemap: true,
    },
    plugins: [
      nodeResolve(),
      typescript({
        outDir: 'dist',
        declaration: true,
        stripInternal: true,
        noEmitOnError: true,
        inlineSources: true,
        transformers: { afterDeclarations: [optionalUndefined] },
      }),
      assets,
    ],
  },
  // The first build leaves this entry as a list of exports. The second fills it in.
  {
    input: 'dist/bundle.js',
    output: { file: 'dist/bundle.js', inlineDynamicImports: true, sourcemap: true },
    plugins: [
      loadWithMaps,
      nodeResolve({ browser: true, preferBuiltins: false }),
      commonjs(),
      terser({ ecma: 2022, format: { comments: false, preamble: LICENSE_COMMENT } }),
      bundleLicenses(),
    ],
  },
];
