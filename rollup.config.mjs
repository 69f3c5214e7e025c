import { readFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { transformSync } from 'esbuild';
import { bundleLicenses } from './scripts/bundle-licenses.js';
import { htmlCustomData, webTypes } from './scripts/editor-data.js';
import { lowerDecorators } from './scripts/lower-decorators.js';
import { readTags } from './scripts/read-manifest.js';
import { squeezeTemplates } from './scripts/squeeze-templates.js';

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

// ltx ships its code as CommonJS and as ES modules. Only the latter can be tree-shaken.
const ltxAsModules = {
  name: 'ltx-as-modules',
  resolveId(id, importer) {
    return id.startsWith('ltx/lib/') ? this.resolve(id.replace('/lib/', '/src/'), importer) : null;
  },
};

// Terser's output gzips 1% smaller when esbuild has been over the code first.
const firstPass = {
  name: 'first-pass',
  renderChunk: (code) =>
    transformSync(code, { minify: true, format: 'esm', target: 'es2022' }).code,
};

export default [
  {
    input: entries,
    external: /^(?!src\/)[@a-z][^:]/i,
    treeshake: { moduleSideEffects: (id) => /src.(elements.[\w-]+.)?index\.ts$/.test(id) },
    // The entries that hold only types are meant to be empty.
    onwarn: (warning, warn) => warning.code === 'EMPTY_BUNDLE' || warn(warning),
    output: { dir: 'dist', preserveModules: true, preserveModulesRoot: 'src' },
    plugins: [
      typescript({ outDir: 'dist', declaration: true, stripInternal: true, noEmitOnError: true }),
      lowerDecorators(),
      squeezeTemplates(),
      assets,
    ],
  },
  // The first build leaves this entry as a list of exports. The second fills it in.
  {
    input: 'dist/bundle.js',
    output: { file: 'dist/bundle.js', inlineDynamicImports: true },
    plugins: [
      ltxAsModules,
      nodeResolve({ browser: true, preferBuiltins: false }),
      firstPass,
      terser({
        ecma: 2022,
        compress: { passes: 3, pure_getters: true },
        format: { comments: false },
      }),
      bundleLicenses(),
    ],
  },
];
