import { realTimers, work } from '../support/pending-work.js';

const TIMEOUT_MS = 20_000;
const POLL_MS = 5;

// What an earlier test left hanging on purpose must not hold up the next.
beforeEach(() => work.pending.clear());

/** Resolves once all microtasks, and the timers that are due, have run. */
export const nextTask = () => new Promise((resolve) => realTimers.setTimeout(resolve));

export const frame = () => new Promise((resolve) => realTimers.requestAnimationFrame(resolve));

/** Resolves to the first truthy value that `read` gives. */
export async function until(read, describe = () => read) {
  const deadline = realTimers.now() + TIMEOUT_MS;
  while (realTimers.now() < deadline) {
    const value = await read();
    if (value) return value;
    await new Promise((resolve) => realTimers.setTimeout(resolve, POLL_MS));
  }
  throw new Error(`Never came true: ${describe()}`);
}

/** Resolves once the sources and the tags have done all that they will do without new input. */
export const idle = () =>
  until(
    async () => {
      if (work.pending.size) return false;
      const { started } = work;
      // An observer reports in a task after the frame that follows a change.
      await frame();
      await frame();
      await nextTask();
      return work.started === started;
    },
    () => `the page is idle. It waits for: ${[...work.pending.values()].join(', ')}`,
  );

/** The error that a promise rejects with. */
export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Resolved to ${value}`)),
    (error) => error,
  );
