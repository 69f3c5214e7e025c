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

const LAUNCHERS = {
  chromium: async () => chromeLauncher({ puppeteer, launchOptions: await chromiumOptions() }),
  firefox: () => chromeLauncher({ puppeteer, launchOptions: firefoxOptions() }),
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

const page = (framework) => `<!doctype html>
<html lang="en">
  <head><title>Tests</title><link rel="icon" href="data:,"></head>
  <body>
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
    // Only the page in front gets focus, animation frames and intersections.
    concurrency: 1,
    concurrentBrowsers: 1,
    browserStartTimeout: 120_000,
    testsStartTimeout: 60_000,
    testsFinishTimeout: 300_000,
    testFramework: { config: { timeout } },
    testRunnerHtml: page,
    nodeResolve: true,
    filterBrowserLogs: ({ args }) => !`${args[0]}`.startsWith('Lit is in dev mode'),
    reporters: [defaultReporter(), ...(TEST_COUNTS ? [countsReporter(TEST_COUNTS)] : [])],
    plugins: [
      sourcePlugin,
      commonjsPlugin(),
      esbuildPlugin({ ts: true, target: 'es2022', tsconfig: 'tsconfig.json' }),
      policyPlugin(policy),
      mediaPlugin(),
      ...plugins,
    ],
  };
}
