// The benchmark's counts, which unlike its times hold on any machine.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startRosterServer } from './roster-server.js';
import { firstScreen, scroll } from './scenarios.js';
import { openStage } from './stage.js';

const [server, stage] = await Promise.all([
  startRosterServer(),
  openStage('first-screen', 'scrolling'),
]);
after(() => Promise.all([stage.close(), server.stop()]));

for (const isDuringFlood of [false, true]) {
  test(`the first screen costs 20 to 50 requests ${isDuringFlood ? 'during' : 'after'} the flood`, async () => {
    const { requests } = await firstScreen(stage, server, { isDuringFlood });
    assert.ok(requests >= 20 && requests <= 50, `${requests} requests`);
  });
}

test('the first screen costs no request after a reload', async () => {
  assert.ok((await firstScreen(stage, server, { persist: true })).requests >= 20);
  for (const isDuringFlood of [false, true]) {
    assert.equal((await firstScreen(stage, server, { persist: true, isDuringFlood })).requests, 0);
  }
});

test('what was flung past is not asked for', async () => {
  assert.equal((await scroll(stage, 'fling')).flungPast, 0);
});
