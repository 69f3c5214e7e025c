import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { chromiumOptions } from '../test/support/browser.js';
import { withoutDns } from '../test/support/commonjs-plugin.js';
import { HOST } from '../test/support/system.js';
import { watchMemory } from './memory.js';

// The heading loads the font before anything is timed, as an app's own frame does.
const PAGE = `<!doctype html><link rel="icon" href="data:,"><style>
  body { margin: 0 }
  .row { display: flex; height: 40px; gap: 8px }
  .row > img { width: 40px; height: 40px; border-radius: 50%; object-fit: cover }
  wa-avatar { --size: 40px }
  h1 { position: fixed; inset: 0 0 auto auto; font: inherit }
</style><h1>Contacts 0123456789</h1>`;

/** A Chromium with room for 20 rows, and the named modules of `page/`, built as an app would be. */
export async function openStage(...modules) {
  const { outputFiles } = await build({
    entryPoints: modules.map((name) => fileURLToPath(new URL(`page/${name}.js`, import.meta.url))),
    bundle: true,
    splitting: true,
    minify: !process.env.BENCH_PROFILE,
    format: 'esm',
    outdir: '/',
    write: false,
    plugins: [withoutDns],
  });
  const server = createServer(({ url }, response) => {
    const script = outputFiles.find(({ path }) => path === url);
    response.setHeader('Content-Type', script ? 'text/javascript' : 'text/html');
    response.end(script?.text ?? PAGE);
  });
  await once(server.listen(0, HOST), 'listening');
  const browser = await puppeteer.launch({
    ...(await chromiumOptions()),
    protocolTimeout: 900_000,
    defaultViewport: { width: 600, height: 800 },
  });

  return {
    browser,
    /** Calls an export of a module in a fresh page. */
    run(...args) {
      return this.runWithFile(undefined, ...args);
    },
    /** As `run`, with a file from the disk picked in the page's `<input>`. */
    async runWithFile(path, module, name, ...args) {
      const page = await browser.newPage();
      try {
        await page.goto(`http://${HOST}:${server.address().port}/`);
        await page.exposeFunction('liveHeap', async () => {
          const session = await page.createCDPSession();
          await session.send('HeapProfiler.collectGarbage');
          const { usedSize, backingStorageSize = 0 } = await session.send('Runtime.getHeapUsage');
          return usedSize + backingStorageSize;
        });
        if (path) {
          await page.evaluate(() =>
            document.body.insertAdjacentHTML('beforeend', '<input type=file>'),
          );
          await (await page.$('input')).uploadFile(path);
        }
        let peak;
        await page.exposeFunction(
          'watchMemory',
          async () => void (peak = await watchMemory(browser)),
        );
        await page.exposeFunction('peakMemory', () => peak());
        const call = async (module, name, args) => (await import(`/${module}.js`))[name](...args);
        return await page.evaluate(call, module, name, args);
      } finally {
        await page.close();
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
