import { expect } from 'chai';
import '../../../src/index.js';
import { encodeBase64 } from '../../../src/bytes/base64.js';
import {
  hosted,
  message,
  newUrl,
  oob,
  press,
  recordSaves,
  requestsFor,
  setFaults,
  sfs,
  sources,
} from '../../helpers/files.js';
import { mount, part, reaches, replace } from '../../helpers/page.js';
import { digest, padded, red, shows } from '../../helpers/pictures.js';
import { idle, rejection, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const MENU = { bytes: new TextEncoder().encode('%PDF The menu') };
const hashOf = async (blob) => digest('SHA-1', await blob.arrayBuffer());

let source, decision;
beforeEach(() => {
  decision = 'allow';
  ({ source } = connect({ policy: ({ url }) => (url ? decision : undefined) }));
});
const show = (content) => mount('xmpp-attachment', { source, stanza: message(content) });

describe('the download link', () => {
  let saves;
  beforeEach(() => (saves = recordSaves()));

  async function save(tag) {
    await press(tag, 'download');
    return until(() => saves.at(-1));
  }

  it('saves a picture that shows, with no second download', async () => {
    const picture = await padded(red);
    const file = await hosted(picture);
    const tag = show(sfs(file));
    await shows(tag, 'red');
    await source.clear();
    const { name, blob } = await save(tag);
    expect([name, await hashOf(blob), (await requestsFor(file.url)).length]).to.eql([
      'pier.png',
      picture.hash,
      1,
    ]);
  });

  it('saves a document under the name in its message, with no other consent', async () => {
    decision = 'ask';
    const file = await hosted(MENU, '_____.pdf');
    const { name, blob } = await save(show(sfs({ ...file, name: 'Отчёт за май.pdf' })));
    expect([name, await blob.text()]).to.eql(['Отчёт за май.pdf', '%PDF The menu']);
  });

  it('saves a document that its sender serves by cid', async () => {
    const wire = connect();
    source = wire.source;
    const saved = save(show(sfs({ name: 'menu.pdf', url: 'cid:a' })));
    const data = `<data xmlns='urn:xmpp:bob' cid='a' type='application/pdf'>${btoa('%PDF')}</data>`;
    wire.reply(await wire.next(), data);
    expect(await (await saved).blob.text()).to.equal('%PDF');
  });

  it('opens a tab for a host with no CORS', async () => {
    const { url } = await hosted(MENU, 'no-cors.pdf');
    expect(await save(show(oob(url)))).to.include({ href: url, blob: undefined });
  });

  it('leaves a file of over 256 MiB to the browser', async () => {
    const file = await hosted(MENU, 'a.zip');
    expect(await save(show(sfs({ ...file, size: 300e6 })))).to.include({ href: file.url });
    expect(await requestsFor(file.url)).to.eql([]);
  });

  it('says why it has failed, and saves on a retry', async () => {
    const { url } = await hosted(MENU, 'menu.pdf');
    await setFaults(url, { status: 503 });
    const tag = show(oob(url));
    await press(tag, 'download');
    await reaches(tag, 'error');
    await setFaults(url);
    await press(tag, 'retry');
    await until(() => saves.length);
    await reaches(tag, 'loaded');
  });

  it('saves an encrypted file of over 64 MiB', async () => {
    const key = await crypto.subtle.importKey('raw', new Uint8Array(32), 'AES-GCM', false, [
      'encrypt',
    ]);
    const algorithm = { name: 'AES-GCM', iv: new Uint8Array(12) };
    const sealed = await crypto.subtle.encrypt(algorithm, key, new Uint8Array(70e6));
    replace(window, 'fetch', async () => new Response(sealed));
    const { blob } = await save(show(oob(`aesgcm://up.example.org/a.zip#${'0'.repeat(88)}`)));
    expect(blob.size).to.equal(70e6);
  });
});

describe('blob()', () => {
  it('gives the bytes under their type, and they outlive the tag', async () => {
    const picture = await padded(red);
    const tag = show(sfs(await hosted(picture)));
    const blob = await tag.blob();
    tag.remove();
    await idle();
    expect([blob.type, await hashOf(blob)]).to.eql(['image/png', picture.hash]);
  });

  it('fetches nothing until the policy or the user allows', async () => {
    decision = 'ask';
    const { url } = await hosted(red);
    const tag = show(oob(url));
    expect([(await rejection(tag.blob())).condition, await requestsFor(url)]).to.eql([
      'policy',
      [],
    ]);
    await press(tag, 'consent');
    expect(await hashOf(await tag.blob())).to.equal(red.hash);
  });

  it('rejects for bytes that are not those that were sent', async () => {
    const file = await hosted(MENU, 'menu.pdf');
    expect(
      (await rejection(show(sfs({ ...file, sha256: btoa('a'.repeat(32)) })).blob())).code,
    ).to.equal('invalid');
  });
});

describe('what a file is taken for', () => {
  for (const type of ['image/vnd.adobe.photoshop', 'audio/x-mpegurl']) {
    it(`is a plain card for ${type}`, async () => {
      const file = await hosted(MENU, 'a.xyz');
      const tag = show(sfs(file, `<media-type>${type}</media-type>`));
      await idle();
      expect([tag.state, part(tag, 'consent'), await requestsFor(file.url)]).to.eql([
        'loaded',
        undefined,
        [],
      ]);
    });
  }

  it('is a card with a button that views it, if nothing tells its type', async () => {
    const [picture, other] = [await hosted(red, '1000004217'), await hosted(MENU, 'menu')];
    const tags = [picture, other].map(({ url }) => show(oob(url)));
    await idle();
    expect([tags[0].state, await requestsFor(picture.url)]).to.eql(['loaded', []]);
    for (const tag of tags) await press(tag, 'consent');
    await shows(tags[0], 'red');
    await reaches(tags[1], 'loaded');
    expect(part(tags[1], 'consent')).to.equal(undefined);
  });

  it('shows no text beside it for a URL with a bare space', async () => {
    const url = newUrl('low tide.png');
    const tag = mount('xmpp-message-body', {
      source,
      stanza: message(`<body>${url}</body>${oob(url)}`),
    });
    await reaches(tag, 'loaded');
    expect([part(tag, 'body'), !!part(tag, 'attachment')]).to.eql([undefined, true]);
  });

  it('rounds its size up to the next unit', async () => {
    const tag = show(sfs({ name: 'a.pdf', size: 999_999, url: 'https://up.example.org/a.pdf' }));
    expect((await until(() => part(tag, 'size'))).textContent).to.equal('1 MB');
  });
});

describe('XEP-0448: a file as QXmpp encrypts it', () => {
  async function showEncrypted(mode, sha256) {
    const name = mode === 'gcm-nopadding' ? 'AES-GCM' : 'AES-CBC';
    const [raw, iv] = [32, name === 'AES-GCM' ? 12 : 32].map((size) =>
      crypto.getRandomValues(new Uint8Array(size)),
    );
    const key = await crypto.subtle.importKey('raw', raw, name, false, ['encrypt']);
    const sealed = await crypto.subtle.encrypt({ name, iv: iv.slice(0, 16) }, key, red.bytes);
    const { url } = await hosted({
      bytes: new Uint8Array(name === 'AES-GCM' ? sealed.slice(0, -16) : sealed),
    });
    const encrypted = `<sources><encrypted xmlns='urn:xmpp:esfs:0' cipher='urn:xmpp:ciphers:aes-256-${mode}:0'>
      <key>${encodeBase64(raw)}</key><iv>${encodeBase64(iv)}</iv>${sources(url.replace('http:', 'https:'))}</encrypted></sources>`;
    ({ source } = connect({ policy: () => 'allow', fetch: () => fetch(url) }));
    return show(sfs({ name: 'a.png', sha256 }).replace('</file>', `</file>${encrypted}`));
  }

  for (const mode of ['gcm-nopadding', 'cbc-pkcs7']) {
    it(`shows with ${mode} if its hash matches, and only then`, async () => {
      const refused = [await showEncrypted(mode), await showEncrypted(mode, btoa('a'.repeat(32)))];
      for (const tag of refused) await reaches(tag, 'error');
      expect(refused.map(({ error }) => error.code)).to.eql(['invalid', 'invalid']);
      await shows(await showEncrypted(mode, (await hosted(red)).sha256), 'red');
    });
  }
});
