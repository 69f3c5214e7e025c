// The first page of `npm start`: the development server, with Storybook's manager around the story.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { after, before, describe, it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { chromiumOptions } from '../support/browser.js';
import { freePorts, HOST, started } from '../support/system.js';

describe('npm start', () => {
  let server, browser, origin;

  before(async () => {
    const [port] = await freePorts(1);
    origin = `http://${HOST}:${port}`;
    // In a process group of its own, since npm does not pass a signal on.
    const options = { detached: true, stdio: 'ignore' };
    server = spawn('npm', ['start', '--', '--ci', '--port', port], options);
    await started(server, () => fetch(`${origin}/index.json`).catch(() => false));
    browser = await puppeteer.launch(await chromiumOptions());
  });

  after(async () => {
    await browser?.close();
    process.kill(-server.pid);
    await once(server, 'exit');
  });

  // The page and the manager both select the story, in an order that differs from load to load.
  for (let load = 1; load <= 8; load++) {
    it(`opens on the living chat demo, load ${load}`, async (t) => {
      const visit = await browser.createBrowserContext();
      t.after(() => visit.close());
      const page = await visit.newPage();
      await page.setViewport({ width: 1400, height: 900 });
      await page.goto(origin);

      const story = await page.waitForFrame((frame) => frame.url().includes('iframe.html'));
      // Found and read in one step, since an avatar loads again when a friend changes their picture.
      const state = await story.waitForFunction(
        () => document.querySelector('nav xmpp-avatar:is(:state(loaded), :state(error))')?.state,
        { timeout: 90_000, polling: 50 },
      );
      assert.equal(await state.jsonValue(), 'loaded');
      await story.waitForSelector('.message xmpp-avatar:state(loaded)');

      await story.locator('.composer input').fill('Anyone here?');
      await page.keyboard.press('Enter');
      await story.waitForSelector('.message.own + .message xmpp-message-body >>> img');
      assert.equal(await story.$('xmpp-avatar:state(error)'), null);
    });
  }
});
