import { cpSync } from 'node:fs';
import { build } from 'esbuild';

// Converse loads its own chunks, fonts and sounds, so it is copied as it comes.
const filter = (path) => !path.endsWith('.map');
cpSync('node_modules/converse.js/dist', 'dist', { recursive: true, filter });
cpSync('index.html', 'dist/index.html');

await build({
  entryPoints: ['plugin.js'],
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  minify: true,
});
