import { esbuildPlugin } from '@web/dev-server-esbuild';
import { defaultReporter } from '@web/test-runner';
import { chromeLauncher } from '@web/test-runner-chrome';
import puppeteer from 'puppeteer-core';
import { chromiumOptions, firefoxOptions } from './browser.js';
import { commonjsPlugin } from './commonjs-plugin.js';
import { countsReporter } from './counts-reporter.js';
import { mediaPlugin } from './media-plugin.js';
import { policyPlugin } from './policy-plugin.js';
import { freePorts, HOST } from './system.js';
import { webkitLauncher } from './webkit.js';

/** Puppeteer would otherwise be told of each of the 300 modules that a test file loads. */
const puppeteerLauncher = (options, more) =>
  chromeLauncher({ puppeteer, launchOptions: { ...options, networkEnabled: false }, ...more });

/** Two test files run at once, each in a window with its own storage and focus. */
const TWO_WINDOWS = {
  concurrency: 2,
  async createPage({ browser }) {
    const page = await (await browser.createBrowserContext()).newPage();
    await page.emulateFocusedPage(true);
    return page;
  },
};

const LAUNCHERS = {
  chromium: async () => puppeteerLauncher(await chromiumOptions(), TWO_WINDOWS),
  firefox: () => puppeteerLauncher(firefoxOptions()),
  webkit: webkitLauncher,
};

function launcher(name) {
  if (name in LAUNCHERS) return LAUNCHERS[name]();
  throw new Error(`BROWSERS takes ${Object.keys(LAUNCHERS).join(', ')}, not "${name}".`);
}

// The esbuild plugin does this only for imports in TypeScript files.
const sourcePlugin = {
  name: 'source',
  resolveImport: ({ source }) =>
    /^(\.\.\/)+src\/.+\.js$/.test(source) ? source.replace(/js$/, 'ts') : undefined,
};

/** Tells `idle()` of the code that the library loads on demand. */
const importsPlugin = {
  name: 'imports',
  transform: ({ path, body }) =>
    path.startsWith('/src/') ? body.replace(/\bimport\(".+?"\)/g, 'trackImport($&)') : undefined,
};

/** Every test file loads the same 300 modules, which can change only in watch mode. */
async function cacheModules(context, next) {
  await next();
  const isModule = /\.[jt]s$/.test(context.path);
  if (isModule && !process.argv.includes('--watch')) context.set('Cache-Control', 'max-age=3600');
}

const page = (framework) => `<!doctype html>
<html lang="en">
  <head><title>Tests</title><link rel="icon" href="data:,"></head>
  <body>
    <script type="module" src="/test/support/pending-work.js"></script>
    <script type="module" src="/test/support/violations.js"></script>
    <script type="module" src="${framework}"></script>
  </body>
</html>`;

/** What the unit and the interop configuration share. `timeout` is for one test, in ms. */
export async function runnerConfig({ files, policy, timeout, plugins = [] }) {
  const { BROWSERS, TEST_COUNTS } = process.env;
  const [port] = await freePorts(1);
  return {
    files,
    port,
    hostname: HOST,
    browsers: await Promise.all((BROWSERS || 'chromium').split(',').map(launcher)),
    // In Firefox and WebKit, only the page in front gets focus, animation frames and intersections.
    concurrency: 1,
    concurrentBrowsers: 1,
    browserStartTimeout: 120_000,
    testsStartTimeout: 60_000,
    testsFinishTimeout: 300_000,
    testFramework: { config: { timeout } },
    testRunnerHtml: page,
    nodeResolve: true,
    middleware: [cacheModules],
    filterBrowserLogs: ({ args }) => !`${args[0]}`.startsWith('Lit is in dev mode'),
    reporters: [defaultReporter(), ...(TEST_COUNTS ? [countsReporter(TEST_COUNTS)] : [])],
    plugins: [
      sourcePlugin,
      commonjsPlugin(),
      esbuildPlugin({ ts: true, target: 'es2022', tsconfig: 'tsconfig.json' }),
      importsPlugin,
      policyPlugin(policy),
      mediaPlugin(),
      ...plugins,
    ],
  };
}
