// Serves folders on loopback, and opens them in Chromium.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { after } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromiumOptions, newPage } from '../../support/browser.js';
import { freePorts, HOST, started } from '../../support/system.js';
import { env } from './workspace.js';

/** A name for loopback that the browser does not take for a secure context. */
export const INSECURE_HOST = 'plain.test';

const TYPES = { '.css': 'text/css', '.html': 'text/html', '.js': 'text/javascript' };

let launching;
after(async () => (await launching)?.close());

async function launch() {
  const options = await chromiumOptions();
  const args = options.args.map((arg) =>
    arg.replace('--host-resolver-rules=', `$&MAP ${INSECURE_HOST} ${HOST}, `),
  );
  return puppeteer.launch({ ...options, args });
}

async function serve(folder, html, headers) {
  const server = createServer(async ({ url }, response) => {
    const { pathname } = new URL(url, 'http://server');
    const file = join(folder, pathname === '/' ? 'index.html' : pathname);
    const body = (pathname === '/' && html) || (await readFile(file).catch(() => null));
    const type = `${TYPES[extname(file)] ?? 'application/octet-stream'}; charset=utf-8`;
    response.writeHead(body ? 200 : 404, { 'Content-Type': type, ...headers }).end(body);
  });
  await once(server.listen(0, HOST), 'listening');
  return server;
}

/**
 * Opens a folder's index.html, or `html` in its place, for the length of a test. The test fails
 * if the page throws or logs an error, unless that matches `expected`.
 */
export async function open(t, folder, { html, headers, host = HOST, expected } = {}) {
  const server = await serve(folder, html && `<!doctype html>${html}`, headers);
  return visit(t, `http://${host}:${server.address().port}/`, () => server.close(), expected);
}

/** Like `open`, for the page that an app's own tool serves, such as `vite`. */
export async function openServed(t, cwd, tool, ...args) {
  const [port] = await freePorts(1);
  const url = `http://${HOST}:${port}/`;
  const program = join(cwd, 'node_modules/.bin', tool);
  const child = spawn(program, [...args, '--port', port], { cwd, env, stdio: 'ignore' });
  const stop = () => child.kill('SIGKILL');
  process.once('exit', stop);
  child.unref();
  await started(child, () => fetch(url, { method: 'HEAD' }).catch(() => false));
  return visit(t, url, stop);
}

async function visit(t, url, stopServer, expected) {
  const context = await (await (launching ??= launch())).createBrowserContext();
  const page = await newPage(context);
  const errors = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.on('console', (message) => {
    const isIcon = message.location().url?.endsWith('/favicon.ico');
    if (message.type() === 'error' && !isIcon) errors.push(message.text());
  });
  t.after(async () => {
    await context.close();
    stopServer();
    assert.deepEqual(
      errors.filter((error) => !expected?.test(error)),
      [],
    );
  });
  await page.goto(url);
  return page;
}

/** Waits for a tag to show a decoded picture other than `old`. Resolves to the picture's URL. */
export async function pictureOf(page, selector, old) {
  const shown = (selector, old) => {
    const tag = document.querySelector(selector);
    const image = tag?.shadowRoot?.querySelector('img[part=image]');
    return tag?.state === 'loaded' && image?.naturalWidth > 0 && image.src !== old && image.src;
  };
  return (await page.waitForFunction(shown, {}, selector, old)).jsonValue();
}

/** Waits for an element, in a shadow root too, to hold some text. Resolves to it. */
export async function textOf(page, selector) {
  const element = await page.waitForSelector(selector);
  return (await page.waitForFunction((node) => node.textContent.trim(), {}, element)).jsonValue();
}
