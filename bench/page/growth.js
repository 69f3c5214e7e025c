import '../../dist/index.js';
import { connect } from './in-memory.js';
import { create, paint, pause } from './timing.js';

/** Resolves to the milliseconds for which a timer was kept waiting, in all, until `work` ended. */
async function blockedDuring(work) {
  let [blocked, last] = [0, performance.now()];
  const tick = () => {
    const wait = performance.now() - last;
    if (wait > 6) blocked += wait;
    last += wait;
  };
  const timer = setInterval(tick, 4);
  await work();
  tick();
  clearInterval(timer);
  return blocked;
}

async function show(name, stanza, receive) {
  receive(stanza);
  const tag = document.body.appendChild(create(name, { stanza }));
  await paint();
  // Pictures, and code that loads on demand, come a little later.
  await pause(400);
  const isForm = name === 'xmpp-data-form';
  if (isForm) tag.shadowRoot.querySelector('[part=submit]')?.click();
  await paint();
  return tag;
}

/** What one stanza costs, through the source and in a tag. A form is submitted too. */
export async function cost(name, stanza, warmUp) {
  const { receive } = connect();
  (await show(name, warmUp, receive)).remove();
  await window.watchMemory();
  let tag;
  const ms = await blockedDuring(async () => (tag = await show(name, stanza, receive)));
  return { ms, bytes: await window.peakMemory(), outcome: tag.error?.code ?? tag.state };
}
