// Every test page loads this first, so that `idle()` can tell when the browser has nothing left to do.

/** A longer timer is a timeout, which a test reaches with a fake clock. */
export const MAX_DELAY_MS = 250;

/** The timers as they were before this module or a test replaced them. */
export const realTimers = {
  setTimeout: setTimeout.bind(window),
  clearTimeout: clearTimeout.bind(window),
  requestAnimationFrame: requestAnimationFrame.bind(window),
  now: performance.now.bind(performance),
};

/** `pending` describes each piece of work in progress, and `started` counts all that ever began. */
export const work = { pending: new Map(), started: 0 };

function start(key, description) {
  work.started++;
  work.pending.set(key, description);
  return () => work.pending.delete(key);
}

/** Returns a new promise, so that a rejection that nobody handles is still reported. */
const trackPromise = (promise, description) => promise.finally(start(promise, description));

function trackEvents(target, description, ...endings) {
  const end = start(target, description);
  for (const type of endings) target.addEventListener(type, end);
}

/** Passes each result of a method through `track`. */
function wrap(owner, name, track) {
  const original = owner[name];
  owner[name] = function (...args) {
    return track(original.apply(this, args), name);
  };
}

window.setTimeout = (callback, ms = 0, ...args) => {
  const timer = realTimers.setTimeout(() => {
    work.pending.delete(timer);
    callback(...args);
  }, ms);
  if (ms <= MAX_DELAY_MS) start(timer, `a timer for ${callback}`);
  return timer;
};

window.clearTimeout = (timer) => {
  work.pending.delete(timer);
  realTimers.clearTimeout(timer);
};

for (const [owner, ...names] of [
  [window, 'fetch', 'createImageBitmap'],
  [Blob.prototype, 'arrayBuffer', 'text'],
  [Response.prototype, 'arrayBuffer', 'blob', 'json', 'text'],
  [ReadableStreamDefaultReader.prototype, 'read'],
  [SubtleCrypto.prototype, 'digest', 'importKey', 'decrypt', 'encrypt'],
  [OffscreenCanvas.prototype, 'convertToBlob'],
  [HTMLImageElement.prototype, 'decode'],
]) {
  for (const name of names) wrap(owner, name, trackPromise);
}

wrap(IDBFactory.prototype, 'open', (request, name) => {
  trackEvents(request, name, 'success', 'error');
  return request;
});

wrap(IDBDatabase.prototype, 'transaction', (transaction, name) => {
  trackEvents(transaction, name, 'complete', 'abort');
  return transaction;
});

for (const { prototype } of [HTMLImageElement, HTMLMediaElement]) {
  const src = Object.getOwnPropertyDescriptor(prototype, 'src');
  Object.defineProperty(prototype, 'src', {
    ...src,
    set(url) {
      trackEvents(this, `<${this.localName}>`, 'load', 'loadedmetadata', 'error');
      src.set.call(this, url);
    },
  });
}

// The runner puts this around each `import()` in the library.
window.trackImport = (promise) => trackPromise(promise, 'import');
