import { expect } from 'chai';
import '../../../src/elements/attachment/index.js';
import { ContentCache } from '../../../src/source/index.js';
import {
  ADA,
  hosted,
  message,
  newUrl,
  oob,
  requestsFor,
  sfs,
  THUMB_HASH,
  thumbnail,
} from '../../helpers/files.js';
import { inline } from '../../helpers/large-stanzas.js';
import {
  create,
  liveUrls,
  mount,
  part,
  queryAll,
  reaches,
  record,
  replace,
} from '../../helpers/page.js';
import {
  blue,
  digest,
  file as fixture,
  padded,
  png,
  red,
  shown,
  shows,
} from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const SHAPE = `<width>800</width><height>400</height>${thumbnail(`data:image/thumbhash;base64,${THUMB_HASH}`)}`;
const text = (string) => ({ bytes: new TextEncoder().encode(string) });

describe('<xmpp-attachment>', () => {
  let source, cache, decision;
  beforeEach(() => {
    decision = 'allow';
    ({ source } = connect({
      cache: (cache = new ContentCache()),
      policy: ({ url }) => (url ? decision : undefined),
    }));
  });
  const show = (content, more) =>
    mount('xmpp-attachment', { source, stanza: message(content), ...more });
  const box = (tag) => [tag.shadowRoot.firstElementChild.offsetWidth, tag.offsetHeight];

  it('shows a preview and asks nothing before consent, and the picture in the same box after it', async () => {
    decision = 'ask';
    const file = await hosted(red);
    const tag = show(sfs(file, SHAPE));
    await until(() => part(tag, 'thumbnail')?.naturalWidth);
    await idle();
    const [before, { offsetWidth, offsetHeight }] = [box(tag), part(tag, 'thumbnail')];
    expect([tag.state, offsetWidth / offsetHeight, await requestsFor(file.url)]).to.eql([
      'blocked',
      2,
      [],
    ]);
    expect(part(tag, 'consent').textContent).to.equal(
      `Load ${file.size} bytes from ${new URL(file.url).host}`,
    );
    part(tag, 'consent').click();
    await tag.updateComplete;
    expect(part(tag, 'progress').localName).to.equal('progress');
    await shows(tag, 'red');
    expect([box(tag), part(tag, 'thumbnail')]).to.eql([before, undefined]);
    const [request, ...more] = await requestsFor(file.url);
    expect([request.referer, request.cookie, more]).to.eql([undefined, undefined, []]);
  });

  it('shows a file whose hash is in the cache in its first paint, from anyone, unless the policy denies', async () => {
    const file = await hosted(red);
    await shows(show(oob(file.url)), 'red');
    const again = { ...file, url: newUrl('again.png') };
    decision = 'ask';
    const tag = show(sfs(again));
    await tag.updateComplete;
    expect(part(tag, 'image')).to.not.equal(undefined);
    await shows(tag, 'red');
    decision = 'deny';
    const denied = show(sfs(again));
    await reaches(denied, 'blocked');
    expect([part(denied, 'download'), await requestsFor(again.url)]).to.eql([undefined, []]);
  });

  it('shows a file that has no hash again, with no request and no consent', async () => {
    const { url } = await hosted(red);
    await shows(show(oob(url)), 'red');
    decision = 'ask';
    await shows(show(oob(url)), 'red');
    expect(await requestsFor(url)).to.have.length(1);
  });

  it('keeps the box of a sticker and of a sound while they load', async () => {
    decision = 'ask';
    const sticker = `${sfs(await hosted(red), SHAPE)}<sticker xmlns='urn:xmpp:stickers:0'/>`;
    const tags = [show(sticker), show(oob(newUrl('a.mp3')))];
    await Promise.all(tags.map((tag) => reaches(tag, 'blocked')));
    const before = tags.map(box);
    for (const tag of tags) part(tag, 'consent').click();
    await tags[1].updateComplete;
    const whileLoading = box(tags[1]);
    await shows(tags[0], 'red');
    expect([box(tags[0]), whileLoading]).to.eql(before);
  });

  it('saves a document that is behind a cid', async () => {
    const tag = show(sfs({ name: 'a.pdf', url: 'cid:a' }) + inline('a', btoa('%PDF')));
    const blobs = [];
    replace(URL, 'createObjectURL', (blob) => `blob:${blobs.push(blob)}`);
    replace(HTMLAnchorElement.prototype, 'click', () => {});
    (await until(() => part(tag, 'download'))).dispatchEvent(new MouseEvent('click'));
    expect(await (await until(() => blobs[0])).text()).to.equal('%PDF');
  });

  it('fetches once for two tags, and completes a third that waits for consent', async () => {
    const file = await hosted(red);
    decision = 'ask';
    const waiting = show(sfs({ ...file, url: newUrl('a.png') }));
    await reaches(waiting, 'blocked');
    decision = 'allow';
    const tags = [1, 2].map(() => show(sfs(file), { loading: 'eager' }));
    await Promise.all([waiting, ...tags].map((tag) => shows(tag, 'red')));
    expect(await requestsFor(file.url)).to.have.length(1);
  });

  it('is a card that fetches nothing for what is no media, or is meant to be saved', async () => {
    const [document, picture] = [
      await hosted(text('%PDF'.repeat(500)), 'menu.pdf'),
      await hosted(red),
    ];
    const tags = [show(sfs(document)), show(sfs(picture, '', "disposition='attachment'"))];
    await idle();
    expect(tags.map(({ state }) => state)).to.eql(['loaded', 'loaded']);
    expect(['name', 'size'].map((name) => part(tags[0], name).textContent)).to.eql([
      'menu.pdf',
      '2 kB',
    ]);
    expect(part(tags[0], 'download')).to.include({ href: document.url, target: '_blank' });
    expect([await requestsFor(document.url), await requestsFor(picture.url)]).to.eql([[], []]);
  });

  it('takes a file by its index or by src, and is empty past the last', async () => {
    const files = [await hosted(red), await hosted(blue)];
    const tag = show(files.map(({ url }) => oob(url)).join(''), { index: 1 });
    await shows(tag, 'blue');
    tag.index = 2;
    await reaches(tag, 'empty');
    await shows(mount('xmpp-attachment', { source, src: files[0].url, from: ADA }), 'red');
  });

  for (const [name, url] of [
    ['pier.png', 'http://files.example/pier.png'],
    ['notes.pdf', 'http://files.example/notes.pdf'],
    ['pier.png', 'ftp://files.example/pier.png'],
  ]) {
    it(`ends as a card for a file that has no hash and is only at ${url}`, async () => {
      const tag = mount('xmpp-attachment', {
        source,
        stanza: message(sfs({ name, size: 9, url })),
      });
      await reaches(tag, 'error');
      expect([tag.error.code, part(tag, 'download')]).to.eql(['not-found', undefined]);
    });
  }

  it('takes a false size for no error', async () => {
    await shows(show(sfs({ ...(await hosted(red)), size: 9e14 })), 'red');
  });

  const failures = {
    'a dead link': ['not-found', () => ({ url: newUrl('a.png'), name: 'a.png' })],
    'a dead link with no CORS': [
      'undecodable',
      () => ({ url: newUrl('no-cors.png'), name: 'a.png', sha256: btoa('a'.repeat(32)) }),
    ],
    'a wrong hash': [
      'invalid',
      async () => ({ ...(await hosted(red)), sha256: btoa('a'.repeat(32)) }),
    ],
    'a page that poses as a picture': [
      'unsupported-type',
      () => hosted(text('<html><script>alert(1)</script>'), 'a.png', 'image/png'),
    ],
    'over 100 megapixels': [
      'too-large',
      () => {
        const bytes = red.bytes.slice();
        new DataView(bytes.buffer).setBigUint64(16, (10_001n << 32n) | 10_000n);
        return hosted({ bytes });
      },
    ],
  };
  for (const [name, [code, make]] of Object.entries(failures)) {
    it(`ends as a card with the reason and the link for ${name}, and caches nothing`, async () => {
      const file = await make();
      const tag = show(sfs({ sha256: btoa('b'.repeat(32)), ...file }, SHAPE));
      await reaches(tag, 'error');
      expect([tag.error.code, queryAll(tag, 'img'), cache.stats.entries]).to.eql([code, [], 0]);
      expect(part(tag, 'download').href).to.equal(file.url);
      expect(part(tag, 'error').textContent).to.match(/^The file /);
    });
  }

  it('stops reading after 64 MiB', async () => {
    let sent = 0;
    const chunk = new Uint8Array(8 << 20);
    const pull = (stream) => (++sent > 20 ? stream.close() : stream.enqueue(chunk));
    replace(window, 'fetch', async () => new Response(new ReadableStream({ pull })));
    const tag = show(oob(newUrl('a.png')));
    await reaches(tag, 'error');
    expect([tag.error.code, sent < 12]).to.eql(['too-large', true]);
  });

  it('shows a picture from a host with no CORS, and does not cache it', async () => {
    const file = await hosted(red, 'no-cors.png', 'image/png');
    const tag = show(sfs(file));
    await reaches(tag, 'loaded');
    expect([part(tag, 'image').src, cache.stats.entries]).to.eql([file.url, 0]);
  });

  it('streams a video, which does not play by itself', async function () {
    if (!create('video').canPlayType('video/webm')) this.skip();
    const file = await hosted(await fixture('clip.webm'), 'no-cors.webm', 'video/webm');
    const tag = show(oob(file.url));
    await reaches(tag, 'loaded');
    expect(part(tag, 'video')).to.include({ src: file.url, controls: true, paused: true });
  });

  it('caches no file that would take over a quarter of the cache, nor one that comes after clear()', async () => {
    ({ source } = connect({
      cache: (cache = new ContentCache({ maxBytes: 70_000 })),
      policy: () => 'allow',
    }));
    await shows(show(sfs(await hosted(await padded(red)))), 'red');
    const tag = show(sfs(await hosted(blue)), { loading: 'eager' });
    await tag.updateComplete;
    await source.clear();
    await shows(tag, 'blue');
    expect(cache.stats.entries).to.equal(0);
  });

  it('gives a download more pixels than bytes that a stanza has put in the cache', async () => {
    const large = await png('red', 4200);
    const file = await hosted(large);
    source.ingest(
      message(inline(`sha-256+${await digest('SHA-256', large.bytes)}@bob.xmpp.org`, large.base64)),
    );
    await until(() => cache.stats.entries);
    decision = 'ask';
    const tag = show(sfs(file));
    (await until(() => part(tag, 'consent'))).click();
    await reaches(tag, 'loaded');
  }).timeout(30_000);

  it('asks for none of the photos far down a list, and lets go of those that are far behind', async () => {
    const urls = liveUrls();
    const photo = await png('red', 3000);
    const files = await Promise.all(
      [...Array(14).keys()].map(async (i) =>
        hosted({ bytes: new Uint8Array(await new Blob([photo.bytes, `${i}`]).arrayBuffer()) }),
      ),
    );
    const tags = files.map((file) =>
      create('xmpp-attachment', {
        source,
        stanza: message(sfs(file, SHAPE)),
        style: 'height: 400px',
      }),
    );
    const list = mount('div', { style: 'height: 200px; overflow: auto' }, ...tags);
    await reaches(tags[0], 'loaded');
    expect(await requestsFor(files[5].url)).to.eql([]);
    for (const [i, tag] of tags.entries()) {
      list.scrollTop = 400 * i;
      await reaches(tag, 'loaded');
    }
    await until(() => urls.size <= 9 && tags[0].state === 'idle');
    list.scrollTop = 0;
    await reaches(tags[0], 'loaded');
    expect(await requestsFor(files[0].url)).to.have.length(1);
  }).timeout(60_000);

  describe('XEP-0454: with an aesgcm: URL', () => {
    const KEY = '5e'.repeat(32);
    let asked;

    /** The tests' host has no TLS. */
    async function encrypted({ bytes }, name, ivLength = 12) {
      const [iv, raw] = [new Uint8Array(ivLength).fill(7), new Uint8Array(32).fill(0x5e)];
      const key = await crypto.subtle.importKey('raw', raw, 'AES-GCM', false, ['encrypt']);
      const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, key, bytes);
      asked = [];
      replace(window, 'fetch', async (url) => (asked.push(`${url}`), new Response(sealed)));
      return `aesgcm://up.example.org/${name}#${'07'.repeat(ivLength)}${KEY}`;
    }

    for (const length of [12, 16]) {
      it(`decrypts a picture with an IV of ${length} bytes, and passes the key to nobody`, async () => {
        const told = [];
        ({ source } = connect({ policy: (request) => (told.push(request), 'allow') }));
        const tag = show(`<body>${await encrypted(red, 'a.png', length)}</body>`);
        await shows(tag, 'red');
        expect(asked).to.eql(['https://up.example.org/a.png']);
        expect(tag.shadowRoot.innerHTML + JSON.stringify(told)).to.not.contain('5e5e');
      });
    }

    it('keeps the key out of a description and a thumbnail, and takes one behind https:', async () => {
      const url = await encrypted(red, 'a.png');
      const onHttps = url.replace('aesgcm', 'https');
      const tags = [show(oob(url, `<desc>${url}</desc>`)), show(`<body>${onHttps}</body>`)];
      for (const tag of tags) {
        await shows(tag, 'red');
        expect(tag.shadowRoot.innerHTML).to.not.contain('5e5e');
      }
      const told = [];
      ({ source } = connect({ policy: (request) => (told.push(request), 'ask') }));
      await reaches(show(oob(newUrl('a.mp4'), thumbnail(onHttps))), 'blocked');
      await idle();
      expect(JSON.stringify(told)).to.not.contain('5e5e');
    });

    it('says that a key is wrong or cut short, and does not quote it', async () => {
      const url = await encrypted(red, 'a.png');
      for (const wrong of [`${url.slice(0, -2)}00`, url.slice(0, -2)]) {
        const tag = show(oob(wrong));
        const errors = record(tag, 'xmpp-error');
        await reaches(tag, 'error');
        expect(tag.error.code).to.equal('invalid');
        expect(tag.shadowRoot.innerHTML + errors[0].detail.error.message).to.not.contain('5e5e');
      }
    });

    it('fetches, decrypts and saves a document when its link is pressed', async () => {
      const tag = show(oob(await encrypted(text('The menu'), 'menu.html')));
      await reaches(tag, 'loaded');
      const [saved, blobs] = [[], []];
      replace(URL, 'createObjectURL', (blob) => `blob:${blobs.push(blob)}`);
      const link = part(tag, 'download');
      replace(HTMLAnchorElement.prototype, 'click', function () {
        saved.push(this.download);
      });
      expect([asked, link.href]).to.eql([[], '']);
      link.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
      await until(() => saved.length);
      expect([saved, blobs[0].type, await blobs[0].text()]).to.eql([
        ['menu.html'],
        'application/octet-stream',
        'The menu',
      ]);
    });

    it('is unsupported without crypto.subtle', async () => {
      const tags = [];
      for (const name of ['a.png', 'a.pdf']) tags.push(oob(await encrypted(red, name)));
      replace(crypto, 'subtle', undefined);
      for (const tag of tags.map((content) => show(content))) {
        await reaches(tag, 'error');
        expect([tag.error.code, shown(tag), asked]).to.eql(['unsupported-type', undefined, []]);
      }
    });
  });
});
