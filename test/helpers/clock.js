import { createClock } from '@sinonjs/fake-timers';
import { MAX_DELAY_MS } from '../support/pending-work.js';
import { cleanUp, replace } from './page.js';
import { idle } from './wait.js';

/** For one test, puts the timers that `isFake` picks by their delay on a fake clock. */
export function fakeTimers(isFake) {
  const [clock, fakes, { setTimeout, clearTimeout }] = [createClock(), new Set(), window];
  replace(window, 'setTimeout', (callback, ms = 0, ...args) => {
    if (!isFake(ms)) return setTimeout(callback, ms, ...args);
    const timer = clock.setTimeout(callback, ms, ...args);
    fakes.add(timer);
    return timer;
  });
  replace(window, 'clearTimeout', (timer) =>
    fakes.has(timer) ? clock.clearTimeout(timer) : clearTimeout(timer),
  );
  return clock;
}

/** From now on, a timeout comes only when the test moves the returned clock. */
export function fakeTimeouts() {
  const clock = fakeTimers((ms) => ms > MAX_DELAY_MS);
  return {
    tick: clock.tick,
    /** Lets the page finish its work before and after the tick. */
    async advance(ms) {
      await idle();
      await clock.tickAsync(ms);
      await idle();
    },
  };
}

/** From now on, no timer runs and no time passes unless the test calls `tick(ms)` on the result. */
export function freezeTime() {
  const [clock, start] = [fakeTimers(() => true), performance.now()];
  replace(performance, 'now', () => start + clock.now);
  // State that outlives the test may wait for one of these timers.
  cleanUp(() => clock.runAll());
  return clock;
}
