// The components of `xmpp-elements/react`.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { open, pictureOf, textOf } from './support/pages.js';
import { ADA, adapterIn, FORM, load, MESSAGE, sampleFor, VCARD } from './support/samples.js';
import {
  APP,
  compile,
  declaredTags,
  install,
  IS_RELEASE,
  run,
  TARBALL,
  WORKSPACE,
  write,
} from './support/workspace.js';

const APP_18 = join(WORKSPACE, 'react-18');

before(() => {
  if (!IS_RELEASE) return undefined;
  write(APP_18, { 'package.json': '{ "private": true, "type": "module" }' });
  cpSync(join(APP, 'types/components.tsx'), join(APP_18, 'types/components.tsx'));
  return install(APP_18, TARBALL, 'react@18.3.1', 'react-dom@18.3.1', '@types/react@18.3.12');
});

const COMPONENTS = `
  import { createElement as h, StrictMode } from 'react';
  import * as components from 'xmpp-elements/react';`;

/** `show(name, props)` renders one component, in place of the last. */
const CLIENT = `${COMPONENTS}
  import { flushSync } from 'react-dom';
  import { createRoot } from 'react-dom/client';
  export { default as parse } from '@xmpp/xml/lib/parse.js';
  export { XmppSource } from 'xmpp-elements/source';
  const root = createRoot(document.querySelector('main'));
  export async function show(name, props) {
    flushSync(() => root.render(h(StrictMode, null, h(components[name], props))));
    const tag = document.querySelector('main > *');
    await tag.updateComplete;
    return tag;
  }`;

const EVERY_COMPONENT = `${COMPONENTS}
  const props = { XmppAvatar: { className: 'big', stanza: ${JSON.stringify(VCARD)} } };
  const app = h('div', null, ...Object.entries(components).map(([name, type]) => h(type, props[name])));`;

for (const [version, app] of Object.entries({ ...(IS_RELEASE && { 18: APP_18 }), 19: APP })) {
  // React's development build logs its warnings as errors, which fail the test.
  describe(`the components in React ${version}`, () => {
    async function openReact(t) {
      const page = await open(t, app, { html: '<main></main>' });
      return { page, react: await load(page, CLIENT, app) };
    }

    it('take every property of their tags, and let go of it', async (t) => {
      const { react } = await openReact(t);
      for (const { name, tagName, attributes = [] } of declaredTags()) {
        const props = Object.fromEntries(attributes.map((one) => [one.fieldName, sampleFor(one)]));
        const [shown, set, left] = await react.evaluate(
          async ({ show }, name, props) => {
            const read = (tag) => Object.keys(props).map((key) => tag[key]);
            const tag = await show(name, props);
            return [tag.localName, read(tag), read(await show(name, {}))];
          },
          name,
          props,
        );
        assert.deepEqual([shown, set, left.filter(Boolean)], [tagName, Object.values(props), []]);
      }
    });

    it('hand a source and a stanza over as objects, and the tag to a ref', async (t) => {
      const { page, react } = await openReact(t);
      const isRef = await react.evaluate(
        async ({ show, XmppSource }, adapter, jid) => {
          const ref = { current: null };
          const tag = await show('XmppAvatar', { ref, jid, source: new XmppSource(adapter) });
          return tag === ref.current;
        },
        await adapterIn(page),
        ADA,
      );
      assert.ok(isRef);
      await pictureOf(page, 'xmpp-avatar');

      await react.evaluate(
        ({ show, parse }, text) => show('XmppMessageBody', { stanza: parse(text) }),
        MESSAGE,
      );
      assert.equal(await textOf(page, 'xmpp-message-body >>> [part=body]'), 'Tea at four?');
    });

    it('call the newest handler, once, from the first event on', async (t) => {
      const { react } = await openReact(t);
      const heard = await react.evaluate(async ({ show }, jid) => {
        const heard = [];
        const props = (round) => ({
          jid,
          onXmppLoad: () => heard.push('load'),
          onXmppLaunch(event) {
            event.preventDefault();
            heard.push(`${round} ${event.detail.jid}`);
          },
        });
        for (const round of [1, 2])
          (await show('XmppLaunchLink', props(round))).shadowRoot.querySelector('a').click();
        return heard;
      }, ADA);
      assert.deepEqual(heard, ['load', `1 ${ADA}`, `2 ${ADA}`]);
    });

    it('report a typed answer, and keep it through a render', async (t) => {
      const { page, react } = await openReact(t);
      const render = ({ show, parse }, form) =>
        show('XmppMediaField', {
          stanza: parse(form),
          var: 'nick',
          onChange: ({ target }) => (window.answers ??= []).push(target.value),
        }).then((tag) => tag.value);
      await react.evaluate(render, FORM);
      await page.locator('xmpp-media-field >>> input').fill('Tove');
      await page.keyboard.press('Tab');
      assert.deepEqual(await page.evaluate(() => window.answers), ['Tove']);
      assert.equal(await react.evaluate(render, FORM), 'Tove');
    });

    it('render on a server with no warning, and hydrate', async (t) => {
      const server = `${EVERY_COMPONENT}
        import { renderToString } from 'react-dom/server';
        console.error = console.warn = (warning) => { throw new Error(warning); };
        console.log(renderToString(app));`;
      const html = (await run(app, process.execPath, '--input-type=module', '-e', server)).trim();
      for (const { tagName } of declaredTags()) assert.ok(html.includes(`</${tagName}>`), tagName);

      const page = await open(t, app, { html: `<main>${html}</main>` });
      const rendered = await page.$('xmpp-avatar.big');
      const browser = `${EVERY_COMPONENT}
        import { hydrateRoot } from 'react-dom/client';
        export const root = hydrateRoot(document.querySelector('main'), app);`;
      await load(page, browser, app);
      await pictureOf(page, 'xmpp-avatar');
      assert.ok(await rendered.evaluate((tag) => tag.isConnected));
    });

    it('have types that tell right usage from wrong', async () => {
      assert.equal(await compile(join(app, 'types'), '--module nodenext', 'components.tsx'), '');
    });
  });
}
