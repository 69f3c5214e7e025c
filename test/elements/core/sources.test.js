import { expect } from 'chai';
import { reactive } from 'vue';
import '../../../src/elements/cid-img/index.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { ContentCache, provideSource, sourceContext } from '../../../src/source/index.js';
import { ADA, avatar, presence, serveVCards, vCard } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { create, mount, reaches } from '../../helpers/page.js';
import { blue, green, red, shown, shows } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const always = ({ blob }) => ({ resolveAvatar: async () => blob, resolveCid: async () => blob });

describe('providing a source', () => {
  it('serves tags that were there first, through shadow roots, until it is undone', async () => {
    const [outer, tag] = [mount('div'), create('xmpp-avatar', { jid: ADA })];
    const [inner, clock] = [outer.appendChild(create('div')), fakeTimeouts()];
    inner.attachShadow({ mode: 'open' }).append(tag);
    await clock.advance(2000);
    await reaches(tag, 'error');
    const undoOuter = provideSource(outer, always(red));
    await shows(tag, 'red');
    const undoInner = provideSource(inner, always(blue));
    await shows(tag, 'blue');
    undoInner();
    await shows(tag, 'red');
    undoOuter();
    await clock.advance(2000);
    await reaches(tag, 'error');
  });

  it("is overridden by a later one on the same node, and by a tag's property", async () => {
    const tag = create('xmpp-avatar', { jid: ADA });
    const box = mount('div', {}, tag);
    [red, blue].forEach((picture) => provideSource(box, always(picture)));
    await shows(tag, 'blue');
    tag.source = always(green);
    await shows(tag, 'green');
  });

  it('serves the node itself, if that is a tag', async () => {
    const tag = create('xmpp-avatar', { jid: ADA });
    provideSource(mount('div', {}, tag), always(red));
    const undo = provideSource(tag, always(blue));
    await shows(tag, 'blue');
    undo();
    await shows(tag, 'red');
  });

  it('works with any provider of the context protocol', async () => {
    const [box, subscribers] = [mount('div'), new Set()];
    const unsubscribe = () => subscribers.clear();
    box.addEventListener('context-request', ({ context, callback, subscribe }) => {
      if (context === sourceContext && subscribe) subscribers.add(callback);
      callback(always(red), unsubscribe);
    });
    const tag = box.appendChild(create('xmpp-avatar', { jid: ADA }));
    await shows(tag, 'red');
    subscribers.forEach((callback) => callback(always(blue), unsubscribe));
    await shows(tag, 'blue');
    tag.remove();
    expect(subscribers.size).to.equal(0);
  });

  it("works inside Vue's proxies", async () => {
    const wire = connect({ cache: reactive(new ContentCache()) });
    serveVCards(wire, { [ADA]: red });
    const source = reactive(wire.source);
    source.ingest(reactive(readStanza(presence(ADA, red.hash))));
    await shows(avatar({ source }), 'red');
    await shows(avatar({ source }, ADA, { stanza: reactive(readStanza(vCard(blue))) }), 'blue');
  });
});

describe("a host's own source", () => {
  it('is asked for what a tag needs, and followed', async () => {
    const asked = [];
    let [picture, changed] = [red];
    const source = {
      resolveAvatar: async (request) => (asked.push(request), picture?.blob ?? null),
      resolveCid: async (request) => (
        asked.push(request),
        new URL('../../fixtures/pictures/photo.jpg', import.meta.url)
      ),
      watchAvatar: (jid, callback) => ((changed = callback), () => (changed = undefined)),
    };
    const tag = avatar({ source }, { toString: () => `${ADA}/desk` }, { hash: red.hash });
    await shows(tag, 'red');
    await shows(mount('xmpp-cid-img', { source, cid: 'cid:a@b', from: ADA }), 'green');
    expect(asked[0]).to.include({ jid: ADA, hash: red.hash });
    expect(asked[1]).to.include({ cid: 'a@b', from: ADA });
    picture = undefined;
    changed();
    await reaches(tag, 'empty');
    tag.remove();
    await until(() => !changed);
  });

  it('is told when a tag no longer waits, and its late answer is dropped', async () => {
    const calls = [];
    const source = {
      resolveAvatar: ({ signal }) => new Promise((resolve) => calls.push({ signal, resolve })),
    };
    const tag = avatar({ source });
    await until(() => calls.length);
    tag.jid = 'bo@example.org';
    await until(() => calls.length === 2);
    calls[0].resolve(red.blob);
    calls[1].resolve(null);
    await reaches(tag, 'empty');
    expect([calls[0].signal.aborted, shown(tag)]).to.eql([true, undefined]);
  });

  const faults = {
    'not-found': () => {
      throw new TypeError('No luck');
    },
    'unsupported-type': async () => new Blob(['<html>'], { type: 'image/png' }),
    'too-large': async () => new Blob([new Uint8Array(5 << 20)]),
    invalid: async () => 'a string',
  };
  for (const [code, resolveAvatar] of Object.entries(faults)) {
    it(`may fail, as ${code}`, async () => {
      const tag = avatar({ source: { resolveAvatar } });
      await reaches(tag, 'error');
      expect(tag.error).to.include({ name: 'XmppError', code });
    });
  }
});
