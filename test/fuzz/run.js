// `npm run fuzz -- [seconds] [target…]` gives generated input to the parsers that are our own.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';

const HEAP_MB = 100;
/** For one input. */
const PATIENCE = 1000;

const [seconds = 120, ...chosen] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'fuzz-'));
const outfile = join(folder, 'worker.mjs');
await build({
  entryPoints: [fileURLToPath(new URL('worker.js', import.meta.url))],
  bundle: true,
  format: 'esm',
  platform: 'node',
  banner: {
    js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
  },
  outfile,
});

/** Resolves to what was found, if anything. An input that hangs or fills the heap ends only the worker. */
function fuzz(name) {
  const worker = new Worker(outfile, {
    workerData: name,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  const end = Date.now() + seconds * 1000;
  let [count, input, timer] = [0];
  return new Promise((resolve) => {
    const found = (what) =>
      resolve(
        `${what}\non ${inspect(input, { depth: 9, maxArrayLength: null, maxStringLength: null })}`,
      );
    worker.on('error', (error) => found(error.stack));
    worker.on('message', (next) => {
      clearTimeout(timer);
      if (Date.now() > end) return resolve();
      [count, input] = [count + 1, next];
      timer = setTimeout(found, PATIENCE, `No answer within ${PATIENCE} ms`);
    });
  }).finally(() => {
    console.log(`${name}: ${count} inputs`);
    return worker.removeAllListeners('message').terminate();
  });
}

const { targets } = await import(pathToFileURL(outfile));
for (const name of chosen.length ? chosen : Object.keys(targets)) {
  const finding = await fuzz(name);
  if (finding) console.error(finding);
  if (finding) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
