import { expect } from 'chai';
import '../../../src/elements/cid-img/index.js';
import { ContentCache } from '../../../src/source/index.js';
import { ADA, pepData, pepEvent, vCard } from '../../helpers/avatars.js';
import { mount, reaches, replace } from '../../helpers/page.js';
import { blue, green, red } from '../../helpers/pictures.js';
import { pause, rejection } from '../../helpers/wait.js';
import { connect, errorXml } from '../../helpers/wire.js';

const DESK = `${ADA}/desk`;
const data = ({ cid, base64 }) => `<data xmlns='urn:xmpp:bob' cid='${cid}'>${base64}</data>`;

describe('what a source remembers', () => {
  it('of a refusal is its condition and a little text, and not its stanza', async () => {
    const wire = connect();
    const ask = () => rejection(wire.source.resolveCid({ cid: 'a', from: DESK }));
    const first = ask();
    const ballast = '<a/>'.repeat(1000);
    const text = `<text xmlns='urn:ietf:params:xml:ns:xmpp-stanzas'>${'No. '.repeat(1000)}</text>`;
    const error = errorXml('forbidden').replace('</error>', `${text}${ballast}</error>`);
    wire.receive(
      `<iq type='error' id='${(await wire.next()).attrs.id}' from='${DESK}'>${ballast}${error}</iq>`,
    );
    for (const { cause, condition, text } of [await first, await ask()]) {
      expect([cause.parent, cause.children.length]).to.eql([null, 1]);
      expect([condition, text.length]).to.eql(['forbidden', 300]);
    }
  });

  it('XEP-0086: of an error with only a number is what that stands for', async () => {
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

  it('is no cid of absurd length', async () => {
    const wire = connect();
    const error = await rejection(wire.source.resolveCid({ cid: 'a'.repeat(2000), from: DESK }));
    expect([error.code, wire.sent]).to.eql(['too-large', []]);
  });

  it('is nothing from a sender whom the policy denies, however it comes', async () => {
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

  it('of many data for one cid is the first, and those who wait are told once', () => {
    const { source, receive } = connect();
    let told = 0;
    source.watchCid('a', () => told++);
    const all = [red, ...Array(300).fill(blue)].map((picture) => data({ ...picture, cid: 'a' }));
    receive(`<message from='${DESK}'>${all.join('')}</message>`);
    expect([told, source.peekCid({ cid: 'a', from: DESK })]).to.eql([1, red.bytes]);
  });

  it('is no cid that was answered after clear()', async () => {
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

  const resets = {
    'a lost connection': (wire) => wire.listener.offline(),
    'clear()': (wire) => wire.source.clear(),
    'dispose()': (wire) => wire.source.dispose(),
  };
  for (const [name, reset] of Object.entries(resets)) {
    it(`is no timer for another try, after ${name}`, async () => {
      const wire = connect();
      const [timers, { setTimeout, clearTimeout }] = [new Set(), window];
      replace(window, 'setTimeout', (next, ms, ...rest) => {
        const timer = setTimeout(next, ms, ...rest);
        if (ms === 3000) timers.add(timer);
        return timer;
      });
      replace(window, 'clearTimeout', (timer) => (timers.delete(timer), clearTimeout(timer)));
      const refusal = rejection(wire.source.resolveCid({ cid: 'a', from: DESK }));
      wire.refuse(await wire.next(), 'resource-constraint', 'wait');
      await refusal;
      await pause();
      expect(timers.size).to.equal(1);
      await reset(wire);
      expect(timers.size).to.equal(0);
    });
  }
});
