import { expect } from 'chai';
import '../../../src/index.js';
import { ContentCache } from '../../../src/source/index.js';
import {
  ADA,
  hosted,
  message,
  newUrl,
  oob,
  pairFor,
  requestsFor,
  sfs,
} from '../../helpers/files.js';
import { field, form, media, uri } from '../../helpers/forms.js';
import { mount, part, reaches, replace } from '../../helpers/page.js';
import { digest, file as fixture, red, shows } from '../../helpers/pictures.js';
import { idle, rejection, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const URL_OF_PIER = 'https://up.example.org/pier.png';
const { signal } = new AbortController();
const allow = () => 'allow';

/** By tag, the properties with which it shows a picture that is on the web. */
const SHOWING_A_URL = {
  'xmpp-attachment': { stanza: message(oob(URL_OF_PIER)) },
  'xmpp-cid-img': { src: URL_OF_PIER },
  'xmpp-media-field': { stanza: form(field('a', '', media(uri('image/png', URL_OF_PIER)))) },
  'xmpp-avatar': {
    stanza: `<vCard xmlns='vcard-temp'><PHOTO><EXTVAL>${URL_OF_PIER}</EXTVAL></PHOTO></vCard>`,
  },
};

/** A `fetch` whose answers never come. `signals` has the signal of each call. */
function stalledFetch() {
  const signals = [];
  const fetch = (_, { signal }) =>
    new Promise((_, reject) => {
      signals.push(signal);
      signal.addEventListener('abort', () => reject(signal.reason));
    });
  return { fetch, signals };
}

describe("a host's own resolveFile", () => {
  function ownSource(answer = red.blob, more = {}) {
    const requests = [];
    const resolveFile = async (request) => (requests.push(request), answer);
    return { requests, source: { resolveFile, policy: allow, ...more } };
  }

  for (const [name, properties] of Object.entries(SHOWING_A_URL)) {
    it(`serves <${name}>`, async () => {
      const { source, requests } = ownSource();
      await shows(mount(name, { source, ...properties }), 'red');
      expect(requests.map(({ url }) => url)).to.eql([URL_OF_PIER]);
    });
  }

  it('is told what the message says of the file, with the key apart from the URL', async () => {
    const { source, requests } = ownSource();
    const url = `aesgcm://up.example.org/pier.png#${'5e'.repeat(44)}`;
    const stanza = message(sfs({ name: 'Low tide.png', size: 9, url }));
    await shows(mount('xmpp-attachment', { source, stanza }), 'red');
    const expected = {
      url: URL_OF_PIER,
      from: ADA,
      name: 'Low tide.png',
      type: 'image/png',
      size: 9,
    };
    expect(requests[0]).to.include(expected);
    expect(requests[0].cipher.key).to.eql(new Uint8Array(32).fill(0x5e));
  });

  it('is not called before the user consents', async () => {
    const { source, requests } = ownSource(red.blob, { policy: undefined });
    const tag = mount('xmpp-attachment', { source, ...SHOWING_A_URL['xmpp-attachment'] });
    await idle();
    expect([tag.state, requests]).to.eql(['blocked', []]);
    part(tag, 'consent').click();
    await shows(tag, 'red');
  });

  it('is spared by peekFile, which is in the first paint', async () => {
    const { source, requests } = ownSource(red.blob, { peekFile: () => red.bytes });
    const tag = mount('xmpp-attachment', { source, ...SHOWING_A_URL['xmpp-attachment'] });
    await tag.updateComplete;
    expect([!!part(tag, 'image'), requests]).to.eql([true, []]);
  });

  it('gets a file whose address comes in a second message', async () => {
    const { source } = ownSource();
    const stanzas = pairFor({ name: 'pier.png', size: 9, url: URL_OF_PIER });
    const [first, second] = stanzas.map((stanza) => mount('xmpp-attachment', { source, stanza }));
    await Promise.all([shows(first, 'red'), reaches(second, 'empty')]);
  });

  it('gives the bytes that the download link saves', async () => {
    const { source } = ownSource(new Blob(['The menu']));
    const tag = mount('xmpp-attachment', { source, src: 'https://up.example.org/menu.pdf' });
    const blobs = [];
    replace(URL, 'createObjectURL', (blob) => `blob:${blobs.push(blob)}`);
    replace(HTMLAnchorElement.prototype, 'click', () => {});
    (await until(() => part(tag, 'download'))).dispatchEvent(new MouseEvent('click'));
    expect(await (await until(() => blobs[0])).text()).to.equal('The menu');
  });
});

describe('a source with no resolveFile', () => {
  it('still gets its files fetched and shown', async () => {
    const stanza = message(sfs(await hosted(red)));
    await shows(mount('xmpp-attachment', { source: { policy: allow }, stanza }), 'red');
  });
});

describe('XmppSource.resolveFile', () => {
  it('resolves to the bytes under their true type, and has them in memory afterwards', async () => {
    const { source } = connect({ policy: allow });
    const { url } = await hosted(red, 'a.txt', 'text/html');
    const blob = await source.resolveFile({ url, signal });
    expect([blob.type, await digest('SHA-1', await blob.arrayBuffer())]).to.eql([
      'image/png',
      red.hash,
    ]);
    expect(source.peekFile({ url })).to.eql(red.bytes);
    await source.resolveFile({ url, signal });
    expect(await requestsFor(url)).to.have.length(1);
  });

  it('asks the web only if the policy allows, or asks and has consent', async () => {
    const { url } = await hosted(red);
    const denying = connect({ policy: () => 'deny' }).source;
    const errors = [
      await rejection(connect().source.resolveFile({ url, signal })),
      await rejection(denying.resolveFile({ url, signal, consent: true })),
    ];
    expect(errors.map(({ condition }) => condition)).to.eql(['policy', 'policy']);
    expect(await requestsFor(url)).to.eql([]);
    expect(await connect().source.resolveFile({ url, signal, consent: true })).to.be.instanceOf(
      Blob,
    );
  });

  it('refuses what is no web URL', async () => {
    const { source } = connect({ policy: allow });
    const error = await rejection(source.resolveFile({ url: 'data:,a', signal }));
    expect(error.code).to.equal('invalid');
  });

  it('shares one download, which stops when its last caller aborts', async () => {
    const { fetch, signals } = stalledFetch();
    const { source } = connect({ policy: allow, fetch });
    const callers = [new AbortController(), new AbortController()];
    const results = callers.map(({ signal }) =>
      rejection(source.resolveFile({ url: URL_OF_PIER, signal })),
    );
    await idle();
    const stopped = [];
    for (const [index, caller] of callers.entries()) {
      caller.abort(index);
      expect(await results[index]).to.equal(index);
      stopped.push(signals.map(({ aborted }) => aborted));
    }
    expect(stopped).to.eql([[false], [true]]);
  });

  const endings = {
    'dispose()': ({ source }) => source.dispose(),
    'a change of account': ({ listener }) => listener.online('you@example.org/web'),
  };
  for (const [name, end] of Object.entries(endings)) {
    it(`stops a download at ${name}`, async () => {
      const { fetch, signals } = stalledFetch();
      const wire = connect({ policy: allow, fetch });
      const result = rejection(wire.source.resolveFile({ url: URL_OF_PIER, signal }));
      await until(() => signals.length);
      end(wire);
      expect([(await result).code, signals[0].aborted]).to.eql(['offline', true]);
    });
  }

  it('goes on through a lost connection and clear(), after which it caches nothing', async () => {
    const cache = new ContentCache();
    const wire = connect({ policy: allow, cache });
    const result = wire.source.resolveFile({ url: (await hosted(red)).url, signal });
    wire.listener.offline();
    await wire.source.clear();
    expect([(await result).size, cache.stats.entries]).to.eql([red.bytes.length, 0]);
  });
});

describe('the fetch option', () => {
  function proxied(blob = red.blob) {
    const urls = [];
    const fetch = async (url) => (urls.push(url), new Response(blob));
    return { ...connect({ policy: allow, fetch }), urls };
  }

  for (const [name, properties] of Object.entries(SHOWING_A_URL)) {
    it(`fetches for <${name}>`, async () => {
      const { source, urls } = proxied();
      await shows(mount(name, { source, ...properties }), 'red');
      expect(urls).to.eql([URL_OF_PIER]);
    });
  }

  it('fetches the picture that a contact has on the web', async () => {
    const { source } = proxied();
    source.ingest(
      `<iq type='result' from='bo@example.org'>${SHOWING_A_URL['xmpp-avatar'].stanza}</iq>`,
    );
    expect(await source.resolveAvatar({ jid: 'bo@example.org', signal })).to.be.instanceOf(Blob);
  });

  it('fetches a video, whose URL is in neither the player nor the link', async function () {
    if (!document.createElement('video').canPlayType('video/webm')) this.skip();
    const { source } = proxied((await fixture('clip.webm')).blob);
    const tag = mount('xmpp-attachment', { source, src: 'https://up.example.org/clip.webm' });
    await reaches(tag, 'loaded');
    expect([part(tag, 'video').src.slice(0, 5), part(tag, 'download').href]).to.eql(['blob:', '']);
  });

  it('is not bypassed when it fails', async () => {
    const { source } = connect({ policy: allow, fetch: () => Promise.reject(new TypeError()) });
    const url = newUrl('a.png');
    await reaches(mount('xmpp-attachment', { source, src: url }), 'error');
    expect(await requestsFor(url)).to.eql([]);
  });
});
