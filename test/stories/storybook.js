import { readFileSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { preview } from 'vite';
import { violationsIn } from '../support/axe.js';
import { chromiumOptions, newPage } from '../support/browser.js';
import { freePorts, HOST } from '../support/system.js';

const BUILD = 'storybook-static';
const LOADS_FOR_EVER = /--(loading|offline)$/;

/** Every story and docs page of the built Storybook. */
export const entries = Object.values(JSON.parse(readFileSync(`${BUILD}/index.json`)).entries);

/** Serves the built Storybook, and opens a browser on it. */
export async function openStorybook() {
  const [port] = await freePorts(1);
  const origin = `http://${HOST}:${port}`;
  const server = await preview({
    configFile: false,
    appType: 'mpa',
    build: { outDir: BUILD },
    preview: { host: HOST, port },
  });
  const browser = await puppeteer.launch(await chromiumOptions());
  const page = await newPage(browser);
  await page.setViewport({ width: 1280, height: 800 });

  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (line) => line.type() === 'error' && problems.push(line.text()));
  page.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(`${origin}/`) && !/^(blob|data):/.test(url)) problems.push(url);
  });

  return {
    page,
    origin,
    /** Errors and requests to other origins, since the last call. */
    takeProblems: () => problems.splice(0),

    /** Renders a story afresh and plays it. Within one page, which is many times faster than a load. */
    async show(storyId) {
      if (!page.url().includes('iframe.html')) {
        // The addon's own run of axe would double the time.
        await page.goto(`${origin}/iframe.html?globals=a11y.manual:!true`);
        await page.evaluate(() => window.__STORYBOOK_PREVIEW__.ready());
      }
      await page.evaluate(render, storyId);
      await page.evaluate(twoFrames);
      if (!LOADS_FOR_EVER.test(storyId)) await page.waitForFunction(nothingLoads);
    },

    /** Sets the colour scheme as the toolbar does, but leaves the story as it is. */
    setTheme: (theme) =>
      page.$eval('#storybook-root', (root, to) => (root.dataset.theme = to), theme),

    violations: () => violationsIn(page, '#storybook-root'),

    async close() {
      await browser.close();
      await server.close();
    },
  };
}

// The functions below run in the page.

function render(storyId) {
  const channel = window.__STORYBOOK_ADDONS_CHANNEL__;
  return new Promise((resolve, reject) => {
    channel.once('storyMissing', () => reject(new Error(`There is no ${storyId}.`)));
    channel.once('storyUnchanged', () => reject(new Error(`${storyId} shows already.`)));
    channel.on('storyFinished', function finished(outcome) {
      if (outcome.storyId !== storyId) return;
      channel.off('storyFinished', finished);
      if (outcome.status === 'success') resolve();
      else reject(new Error(`${storyId} failed.`));
    });
    channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
  });
}

function nothingLoads() {
  const isLoading = (node) =>
    node.state === 'loading' ||
    node.isUpdatePending ||
    [...(node.shadowRoot?.children ?? []), ...node.children].some(isLoading);
  return !isLoading(document.body);
}

/** A tag starts to load only after the frame in which it first shows. */
const twoFrames = () =>
  new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
