import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { landscape } from '../servers/pictures.js';
import { open, pictureOf, textOf } from './support/pages.js';
import { ADA, adapterIn, load, MESSAGE, PHOTO, sampleFor } from './support/samples.js';
import { APP, declaredTags } from './support/workspace.js';

describe('in React 19', () => {
  for (const { tagName, attributes = [] } of declaredTags().filter(
    (tag) => tag.attributes?.length,
  )) {
    it(`${tagName} takes every attribute, and lets go of it`, async (t) => {
      const page = await open(t, APP, { html: '<main></main>' });
      const react = await load(
        page,
        `
        import 'xmpp-elements';
        export { createElement } from 'react';
        export { flushSync } from 'react-dom';
        export { createRoot } from 'react-dom/client';`,
      );
      const samples = (key) =>
        Object.fromEntries(attributes.map((one) => [one[key], sampleFor(one)]));

      const [set, left] = await react.evaluate(
        async ({ createElement, createRoot, flushSync }, tagName, props, fields) => {
          const root = createRoot(document.querySelector('main'));
          const render = async (props) => {
            flushSync(() => root.render(createElement(tagName, props)));
            const tag = document.querySelector(tagName);
            await tag.updateComplete;
            return Object.fromEntries(fields.map((field) => [field, tag[field]]));
          };
          return [await render(props), await render({})];
        },
        tagName,
        samples('name'),
        Object.keys(samples('fieldName')),
      );
      assert.deepEqual(set, samples('fieldName'));
      assert.deepEqual(Object.values(left).filter(Boolean), []);
    });
  }
});

describe('inside Vue’s reactive()', () => {
  async function openVue(t) {
    const page = await open(t, APP, { html: '<main></main>' });
    const exported = await load(
      page,
      `
      export * from 'xmpp-elements';
      export { createApp, h, isReactive, reactive } from 'vue';
      export { default as parse } from '@xmpp/xml/lib/parse.js';`,
    );
    return { page, exported };
  }

  it('a source, its adapter and its cache show, follow, publish and share pictures', async (t) => {
    const { page, exported } = await openVue(t);
    const state = await exported.evaluateHandle(
      ({ ContentCache, createApp, h, reactive, XmppSource }, adapter, jid) => {
        const state = reactive({ adapter, cache: new ContentCache() });
        state.source = new XmppSource(state.adapter, { cache: state.cache, persist: true });
        const render = () => [
          h('xmpp-avatar', { source: state.source, jid }),
          h('xmpp-avatar', { source: state.source, jid: 'me@example.org', id: 'me' }),
          h('xmpp-cid-img', { source: state.source, cid: state.cid }),
        ];
        createApp({ render }).mount('main');
        return state;
      },
      await adapterIn(page),
      ADA,
    );
    const first = await pictureOf(page, 'xmpp-avatar');
    assert.ok(
      await page.$eval('xmpp-avatar', (tag, { isReactive }) => isReactive(tag.source), exported),
    );

    await state.evaluate(
      async (state, jid, next, own) => {
        state.adapter.setPhoto(jid, new Uint8Array(next));
        await state.source.publishAvatar(new Blob([new Uint8Array(own)]));
        state.cid = await state.source.share(new Blob([new Uint8Array(own)]));
      },
      ADA,
      [...landscape('next')],
      [...PHOTO],
    );
    await pictureOf(page, 'xmpp-avatar', first);
    await pictureOf(page, '#me');
    await pictureOf(page, 'xmpp-cid-img');
    await state.evaluate(({ source }) => source.clear().then(() => source.dispose()));
  });

  it('a stanza shows, and so does the next', async (t) => {
    const { page, exported } = await openVue(t);
    const state = await exported.evaluateHandle(({ createApp, h, parse, reactive }, text) => {
      const state = reactive({ stanza: parse(text) });
      createApp({ render: () => h('xmpp-message-body', { stanza: state.stanza }) }).mount('main');
      return state;
    }, MESSAGE);
    assert.equal(await textOf(page, 'xmpp-message-body >>> [part=body]'), 'Tea at four?');
    assert.ok(
      await page.$eval(
        'xmpp-message-body',
        (tag, { isReactive }) => isReactive(tag.stanza),
        exported,
      ),
    );

    await state.evaluate(
      (state, { parse }, text) => (state.stanza = parse(text)),
      exported,
      MESSAGE.replace('four', 'five'),
    );
    await page.waitForSelector('xmpp-message-body >>> ::-p-text(Tea at five?)');
  });
});
