import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { findProgram, HOST, missing } from './system.js';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

const CHROMIUM_ARGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  // No name resolves, so neither the browser nor a test can reach another machine.
  `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}, EXCLUDE localhost`,
  // Chromium refuses to start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Options for puppeteer-core's `launch`: CHROME_PATH, else an installed browser, else npm's. */
export async function chromiumOptions() {
  const executablePath =
    process.env.CHROME_PATH ||
    findProgram('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable') ||
    [MAC_CHROME].find(existsSync);
  const browser = executablePath ? { executablePath } : await packagedChromium();
  return { ...browser, args: [...CHROMIUM_ARGS] };
}

/** Options for puppeteer-core's `launch`: FIREFOX_PATH, else an installed Firefox. */
export function firefoxOptions() {
  const executablePath = process.env.FIREFOX_PATH || findProgram('firefox', 'firefox-esr');
  if (!executablePath) throw missing('Firefox', 'firefox-esr');
  const extraPrefsFirefox = {
    'dom.push.connection.enabled': false,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
  };
  return { browser: 'firefox', executablePath, extraPrefsFirefox };
}

/** The browser in @sparticuz/chromium, with the libraries and the font that it ships. */
async function packagedChromium() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chromium was found. Install Chrome or Chromium, or set CHROME_PATH.');
  }
  const home = fileURLToPath(new URL('../../node_modules/.cache/chromium', import.meta.url));
  if (!existsSync(home)) await unpackChromium(home);
  return {
    executablePath: join(home, 'chromium'),
    headless: 'shell',
    env: { ...process.env, LD_LIBRARY_PATH: join(home, 'lib'), FONTCONFIG_PATH: home },
  };
}

// The package's own unpacking leaves out the libraries anywhere but on Amazon Linux.
async function unpackChromium(home) {
  const entry = createRequire(import.meta.url).resolve('@sparticuz/chromium');
  const read = (name) => brotliDecompressSync(readFileSync(join(entry, '../../../bin', name)));
  await mkdir(dirname(home), { recursive: true });
  const draft = await mkdtemp(`${home}-`);
  await writeFile(join(draft, 'chromium'), read('chromium.br'), { mode: 0o755 });
  for (const name of ['al2023', 'fonts', 'swiftshader']) {
    execFileSync('tar', ['-xf', '-', '-C', draft], { input: read(`${name}.tar.br`) });
  }
  // With no font, all text is 0 px wide.
  const fonts = `<fontconfig><dir>${home}/fonts</dir><cachedir>${home}</cachedir></fontconfig>`;
  await writeFile(join(draft, 'fonts.conf'), fonts);
  // This fails when another run got there first.
  await rename(draft, home).catch(() => rm(draft, { recursive: true }));
}

/** Puppeteer waits for a selector by watching the document, and misses changes in a shadow root. */
export async function newPage(browser) {
  const page = await browser.newPage();
  const waitForSelector = page.waitForSelector.bind(page);
  page.waitForSelector = (selector, options) =>
    waitForSelector(selector, { polling: 'raf', ...options });
  return page;
}
