import { expect } from 'chai';
import '../../../src/elements/cid-img/index.js';
import { ContentCache } from '../../../src/source/index.js';
import { ADA, pepData, pepEvent, serveVCards, vCard } from '../../helpers/avatars.js';
import { mount, reaches, replace } from '../../helpers/page.js';
import { blue, green, red } from '../../helpers/pictures.js';
import { nextTask, rejection } from '../../helpers/wait.js';
import { connect, errorXml } from '../../helpers/wire.js';

const DESK = `${ADA}/desk`;
const data = ({ cid, base64 }) => `<data xmlns='urn:xmpp:bob' cid='${cid}'>${base64}</data>`;

/** Returns a live set of the pending timers with this delay. */
function liveTimers(delayMs) {
  const [timers, { setTimeout, clearTimeout }] = [new Set(), window];
  replace(window, 'setTimeout', (next, ms, ...rest) => {
    const timer = setTimeout(next, ms, ...rest);
    if (ms === delayMs) timers.add(timer);
    return timer;
  });
  replace(window, 'clearTimeout', (timer) => (timers.delete(timer), clearTimeout(timer)));
  return timers;
}

describe('the memory of a source', () => {
  it('keeps the condition and a short text of a refusal, and not its stanza', async () => {
    const wire = connect();
    const ask = () => rejection(wire.source.resolveCid({ cid: 'a', from: DESK }));
    const first = ask();
    const padding = '<a/>'.repeat(1000);
    const text = `<text xmlns='urn:ietf:params:xml:ns:xmpp-stanzas'>${'No. '.repeat(1000)}</text>`;
    const error = errorXml('forbidden').replace('</error>', `${text}${padding}</error>`);
    wire.receive(
      `<iq type='error' id='${(await wire.next()).attrs.id}' from='${DESK}'>${padding}${error}</iq>`,
    );
    for (const { cause, condition, text } of [await first, await ask()]) {
      expect([cause.parent, cause.children.length]).to.eql([null, 1]);
      expect([condition, text.length]).to.eql(['forbidden', 300]);
    }
  });

  it('XEP-0086: keeps the condition that a numeric error code stands for', async () => {
    const wire = connect();
    const refusal = rejection(wire.source.resolveCid({ cid: 'a', from: DESK }));
    const { id } = (await wire.next()).attrs;
    wire.receive(
      `<iq type='error' id='${id}' from='${DESK}'><error code='403'>Not you</error></iq>`,
    );
    expect(await refusal).to.include({
      code: 'forbidden',
      condition: 'forbidden',
      text: 'Not you',
    });
  });

  it('refuses a cid that is too long', async () => {
    const wire = connect();
    const error = await rejection(wire.source.resolveCid({ cid: 'a'.repeat(2000), from: DESK }));
    expect([error.code, wire.sent]).to.eql(['too-large', []]);
  });

  it('caches nothing from a sender whom the policy denies, however it arrives', async () => {
    const cache = new ContentCache();
    const policy = ({ from }) => (from.startsWith(ADA) ? 'deny' : 'allow');
    const { source, receive } = connect({ cache, policy });
    const stanza = `<message from='${DESK}'>${data(red)}${data({ ...blue, cid: 'b' })}</message>`;
    receive(stanza);
    receive(pepEvent(ADA, pepData(green).replace(/<.?pubsub[^>]*>/g, '')));
    source.ingest(`<iq type='result' from='${ADA}'>${vCard(blue)}</iq>`);
    source.keepContent(`<iq type='result' from='${ADA}'>${vCard(green)}</iq>`);
    await reaches(mount('xmpp-cid-img', { source, stanza }), 'blocked');
    expect([cache.stats.entries, source.peekCid({ cid: 'b', from: DESK })]).to.eql([0, undefined]);
    receive(stanza.replace(ADA, 'bo@example.org'));
    expect(cache.stats.entries).to.equal(1);
  });

  it('keeps the first of many data elements for one cid, and notifies watchers once', () => {
    const { source, receive } = connect();
    let calls = 0;
    source.watchCid('a', () => calls++);
    const all = [red, ...Array(300).fill(blue)].map((picture) => data({ ...picture, cid: 'a' }));
    receive(`<message from='${DESK}'>${all.join('')}</message>`);
    expect([calls, source.peekCid({ cid: 'a', from: DESK })]).to.eql([1, red.bytes]);
  });

  it('does not cache a reply that arrives after clear()', async () => {
    const cache = new ContentCache();
    const wire = connect({ cache });
    const asked = [red.cid, 'a'].map((cid) => wire.source.resolveCid({ cid, from: DESK }));
    const requests = [await wire.next(), await wire.next()];
    await wire.source.clear();
    for (const iq of requests) wire.reply(iq, data({ ...red, cid: iq.children[0].attrs.cid }));
    await Promise.allSettled(asked);
    expect([cache.stats.entries, wire.source.peekCid({ cid: 'a', from: DESK })]).to.eql([
      0,
      undefined,
    ]);
  });

  it('does not notify watchers of data with a max-age of 0', () => {
    const { source, receive } = connect();
    let calls = 0;
    source.watchCid('a', () => calls++);
    receive(`<message from='${DESK}'>${data({ ...red, cid: "a' max-age='0" })}</message>`);
    expect(calls).to.equal(0);
  });

  it("drops a sender's unverified data at clear()", async () => {
    const { source, receive } = connect();
    const has = () => !!source.peekCid({ cid: 'a', from: DESK });
    receive(`<message from='${DESK}'>${data({ ...red, cid: 'a' })}</message>`);
    expect(has()).to.equal(true);
    await source.clear();
    expect(has()).to.equal(false);
  });

  it('keeps the last 16 hashes for which no picture came', async () => {
    const wire = connect();
    serveVCards(wire, {});
    const ask = (i) => wire.source.resolveAvatar({ jid: ADA, hash: `${i}`.padStart(40, 'a') });
    for (const i of [...Array(17).keys(), 16, 1]) await ask(i);
    expect(wire.sent).to.have.length(17);
    await ask(0);
    expect(wire.sent).to.have.length(18);
  });

  it('clears the timeout of a request that was answered', async () => {
    const [wire, timers] = [connect({ timeout: 7777 }), liveTimers(7777)];
    const result = wire.source.request("<iq type='get'><ping xmlns='urn:xmpp:ping'/></iq>");
    expect(timers.size).to.equal(1);
    wire.reply(await wire.next());
    await result;
    expect(timers.size).to.equal(0);
  });

  it('counts the failures of a request, so that each retry delay is longer', async () => {
    const [wire, timers] = [connect(), liveTimers(9000)];
    for (const count of [0, 1]) {
      const refusal = rejection(wire.source.resolveCid({ cid: 'a', from: DESK, retry: true }));
      wire.refuse(await wire.next(), 'resource-constraint', 'wait');
      await refusal;
      expect(timers.size).to.equal(count);
    }
  });

  const resets = {
    'a lost connection': (wire) => wire.listener.offline(),
    'clear()': (wire) => wire.source.clear(),
    'dispose()': (wire) => wire.source.dispose(),
  };
  for (const [name, reset] of Object.entries(resets)) {
    it(`clears the retry timer after ${name}`, async () => {
      const wire = connect();
      const timers = liveTimers(3000);
      const refusal = rejection(wire.source.resolveCid({ cid: 'a', from: DESK }));
      wire.refuse(await wire.next(), 'resource-constraint', 'wait');
      await refusal;
      await nextTask();
      expect(timers.size).to.equal(1);
      await reset(wire);
      expect(timers.size).to.equal(0);
    });
  }
});
