const cleanups = [];

/** Registers a cleanup for the end of the current test. The last one runs first. */
export const afterTest = (cleanup) => cleanups.push(cleanup);

afterEach(async () => {
  while (cleanups.length) await cleanups.pop()();
});

/** Resolves to the first truthy value of `probe`. */
export async function until(probe, what = probe) {
  const deadline = Date.now() + 15_000;
  for (;;) {
    const value = await probe();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}

/** Any kind of stanza as a DOM element, so that tests can use selectors on it. */
export function parse(stanza) {
  const text = stanza instanceof Element ? new XMLSerializer().serializeToString(stanza) : stanza;
  return new DOMParser().parseFromString(`${text}`, 'text/xml').documentElement;
}

/** Returns what a call throws or rejects with. */
export async function failureOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
  throw new Error(`${call} did not fail.`);
}

const frames = [];
let lastSocket, shouldDrop;
const { send } = WebSocket.prototype;
WebSocket.prototype.send = function (data) {
  if (this.protocol === 'xmpp') {
    lastSocket = this;
    frames.push(data);
    if (shouldDrop?.(data)) {
      // StanzaJS throws if the socket closes between a stanza and its request for an ack.
      this.send = () => {};
      return void setTimeout(() => this.close());
    }
  }
  return send.call(this, data);
};
beforeEach(() => {
  frames.splice(0);
  shouldDrop = undefined;
});

/** The frames that this test has put on the wire and that match a CSS selector. */
export const sent = (selector) => frames.map(parse).filter((frame) => frame.matches(selector));

/** Drops the socket with its stream still open, as a failing network does. */
export const cutSocket = () => lastSocket.close();

/** Drops the next frame that matches a CSS selector, and closes the socket. */
export function loseFrame(selector) {
  shouldDrop = (frame) => parse(frame).matches(selector) && !(shouldDrop = undefined);
}
