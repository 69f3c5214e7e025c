export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Resolves once the next frame has been painted. */
export const paint = () =>
  new Promise((resolve) =>
    requestAnimationFrame(() => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    }),
  );

/** Milliseconds from the start of some work to the paint after it. */
export async function timed(work) {
  const start = performance.now();
  await work();
  await paint();
  return performance.now() - start;
}

/** Adds rows of an avatar and a name, as a roster has them. Returns the avatars. */
export function mountRows(count, makeAvatar) {
  const list = document.createElement('div');
  const avatars = Array.from({ length: count }, (_, i) => {
    const row = list.appendChild(
      Object.assign(document.createElement('div'), { className: 'row' }),
    );
    row.append(makeAvatar(i), `Contact ${i}`);
    return row.firstChild;
  });
  document.body.append(list);
  return avatars;
}

export const create = (name, properties) => Object.assign(document.createElement(name), properties);

export const fired = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

export function watchLongTasks() {
  const durations = [];
  const note = (list) => durations.push(...list.getEntries().map(({ duration }) => duration));
  new PerformanceObserver(note).observe({ type: 'longtask' });
  return durations;
}
