import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { STRICT_POLICY } from '../support/policy-plugin.js';
import { INSECURE_HOST, open, pictureOf, textOf } from './support/pages.js';
import {
  ADA,
  BUNDLE,
  bundleIn,
  connect,
  FORM,
  MESSAGE,
  PHOTO,
  VCARD,
  withStanza,
} from './support/samples.js';
import { APP } from './support/workspace.js';

const AVATAR = `<xmpp-avatar jid="${ADA}" name="Ada Byron"></xmpp-avatar>`;
const SCRIPT = `<script type="module" src="${BUNDLE}?"></script>`;

const policy = (directives) => ({
  'Content-Security-Policy': Object.entries(directives)
    .map((pair) => pair.join(' '))
    .join('; '),
});

const publish = (source) =>
  source.evaluate(
    (source, bytes) => source.publishAvatar(new Blob([new Uint8Array(bytes)])),
    [...PHOTO],
  );

describe('the bundle', () => {
  it('is one request, and sets no global but Lit’s', async (t) => {
    const page = await open(t, APP, { html: AVATAR });
    const globals = () => page.evaluate(() => Object.keys(window));
    const before = await globals();
    const requests = [];
    page.on('request', (request) => requests.push(new URL(request.url())));
    const { source } = await connect(page, await bundleIn(page), { persist: true });
    await publish(source);

    const added = (await globals()).filter((name) => !before.includes(name));
    assert.deepEqual(
      added.filter((name) => !/^(lit|reactiveElement)/.test(name)),
      [],
    );
    const scripts = requests.map(({ pathname }) => pathname).filter((path) => path.endsWith('.js'));
    assert.deepEqual(scripts, [BUNDLE]);
  });

  it('loads twice, and the source of one copy serves the tags of the other', async (t) => {
    const html = `${AVATAR}<xmpp-cid-img cid="sha1+${'0'.repeat(40)}@bob.xmpp.org" from="${ADA}/desk" alt="Gone"></xmpp-cid-img>`;
    const page = await open(t, APP, { html });
    const first = await bundleIn(page, 'first');
    const second = await bundleIn(page, 'second');
    await connect(page, second);
    await pictureOf(page, 'xmpp-avatar');
    await page.waitForFunction(
      () => document.querySelector('xmpp-cid-img').error?.code === 'not-found',
    );

    const facts = await page.evaluate(
      (first, second) => ({
        areTwo: first.XmppSource !== second.XmppSource,
        tagIsFirsts: document.querySelector('xmpp-avatar') instanceof first.XmppAvatar,
        errorIsFirsts: document.querySelector('xmpp-cid-img').error instanceof first.XmppError,
      }),
      first,
      second,
    );
    assert.deepEqual(facts, { areTwo: true, tagIsFirsts: true, errorIsFirsts: true });
  });

  it('adopts properties that were set before the tags upgraded', async (t) => {
    const html = `<xmpp-avatar id="a"></xmpp-avatar><xmpp-avatar id="b"></xmpp-avatar><form><xmpp-media-field></xmpp-media-field></form>`;
    const page = await open(t, APP, { html });
    await page.evaluate(
      (jid, vCard, form, bytes) => {
        const source = { resolveAvatar: async () => new Blob([new Uint8Array(bytes)]) };
        Object.assign(document.querySelector('#a'), { jid, source });
        Object.assign(document.querySelector('#b'), { stanza: vCard });
        Object.assign(document.querySelector('xmpp-media-field'), {
          stanza: form,
          var: 'nick',
          value: 'Early',
        });
      },
      ADA,
      VCARD,
      FORM,
      [...PHOTO],
    );
    await bundleIn(page);
    await pictureOf(page, '#a');
    await pictureOf(page, '#b');
    assert.equal(await page.$eval('form', (form) => new FormData(form).get('nick')), 'Early');

    await page.$eval('#b', (tag) => Object.assign(tag, { stanza: undefined, name: 'Tove Lind' }));
    assert.equal(await textOf(page, '#b >>> [part=initials]'), 'TL');
  });

  it('shows every tag under a strict CSP with Trusted Types', async (t) => {
    const html = `${SCRIPT}${AVATAR}
      <xmpp-avatar id="initials" name="Tove Lind"></xmpp-avatar>
      <xmpp-cid-img from="${ADA}/desk" width="48" height="48"></xmpp-cid-img>
      <xmpp-launch-link jid="${ADA}" qr></xmpp-launch-link>
      ${withStanza('xmpp-message-body', MESSAGE, 'loading="eager"')}
      ${withStanza('xmpp-media-field', FORM, 'var="nick"')}
      ${withStanza('xmpp-data-form', FORM)}
      <xmpp-avatar-picker></xmpp-avatar-picker>
      <xmpp-launch-handler></xmpp-launch-handler>`;
    // The browser logs each violation as an error, which fails the test.
    const page = await open(t, APP, {
      html,
      headers: policy({ ...STRICT_POLICY, 'trusted-types': 'lit-html' }),
    });
    const { adapter, source } = await connect(page, await bundleIn(page), { persist: true });
    await page.$eval(
      'xmpp-cid-img',
      (tag, adapter, bytes) => (tag.cid = adapter.host(new Uint8Array(bytes))),
      adapter,
      [...PHOTO],
    );

    await pictureOf(page, 'xmpp-avatar');
    await pictureOf(page, 'xmpp-cid-img');
    await publish(source);
    assert.equal(await page.$eval('xmpp-cid-img', (tag) => tag.offsetWidth), 48);
    assert.equal(await textOf(page, 'xmpp-message-body >>> [part=body]'), 'Tea at four?');
    const color = await page.$eval(
      '#initials >>> [part=initials]',
      (node) => getComputedStyle(node).backgroundColor,
    );
    assert.notEqual(color, 'rgba(0, 0, 0, 0)');
    for (const tag of ['media-field', 'data-form', 'avatar-picker'])
      await page.waitForSelector(`xmpp-${tag} >>> input`);
    await page.click('xmpp-launch-link >>> a');
    await page.waitForSelector('xmpp-launch-handler >>> dialog[open]');
  });

  it('shows initials where `img-src *` refuses the picture', async (t) => {
    const html = SCRIPT + withStanza('xmpp-avatar', VCARD, 'name="Ada Byron"');
    const page = await open(t, APP, {
      html,
      headers: policy({ 'img-src': '*' }),
      expected: /img-src/,
    });
    await page.waitForFunction(() => document.querySelector('xmpp-avatar').state === 'error');
    assert.equal(await page.$eval('xmpp-avatar', (tag) => tag.error.code), 'undecodable');
    assert.equal(await textOf(page, 'xmpp-avatar >>> [part=initials]'), 'AB');
  });

  it('loads on a page that reads it in the wrong encoding', async (t) => {
    const page = await open(t, APP, { html: '<title>Blank</title>' });
    const isDefined = await page.evaluate(async () => {
      const response = await fetch('node_modules/xmpp-elements/dist/bundle.js');
      const code = new TextDecoder('windows-1252').decode(await response.arrayBuffer());
      await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
      return !!customElements.get('xmpp-launch-link');
    });
    assert.ok(isDefined);
  });

  it('works on plain http, without crypto.subtle or IndexedDB', async (t) => {
    const html = `<script>delete window.indexedDB</script>${AVATAR}<xmpp-avatar id="me" jid="me@example.org"></xmpp-avatar><xmpp-cid-img></xmpp-cid-img>`;
    const page = await open(t, APP, { html, host: INSECURE_HOST });
    const missing = await page.evaluate(() => [
      typeof crypto.subtle,
      typeof crypto.randomUUID,
      typeof indexedDB,
    ]);
    assert.deepEqual(missing, ['undefined', 'undefined', 'undefined']);

    const { source } = await connect(page, await bundleIn(page), { persist: true, disco: true });
    await pictureOf(page, 'xmpp-avatar');
    assert.match(await publish(source), /^[\da-f]{40}$/);
    await pictureOf(page, '#me');
    await page.$eval(
      'xmpp-cid-img',
      async (tag, source, bytes) => {
        tag.cid = await source.share(new Blob([new Uint8Array(bytes)]));
      },
      source,
      [...PHOTO],
    );
    await pictureOf(page, 'xmpp-cid-img');
    await source.evaluate((source) => source.clear());
  });
});
