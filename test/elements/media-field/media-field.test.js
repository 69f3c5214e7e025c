import { expect } from 'chai';
import '../../../src/elements/media-field/index.js';
import { challenge, data, field, form, media, ROOM, says, uri } from '../../helpers/forms.js';
import { liveUrls, mount, part, reaches, record, replace } from '../../helpers/page.js';
import { blue, capture, described, file, red, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { wasFetched, webFile } from '../../helpers/web.js';
import { connect } from '../../helpers/wire.js';

const question = (content, { beside = '', size } = {}) =>
  `<message from='${ROOM}'>` +
  `${form(field('q', 'text-single', media(content, size), 'What is it?'))}${beside}` +
  `</message>`;

const inline = (item, type, size) =>
  question(uri(type, `cid:${item.cid}`), { beside: data(item, type), size });

const legacy = (content) => `<media xmlns='urn:xmpp:tmp:media-element'>${content}</media>`;

const nested = (base64, alt = '') =>
  `<data xmlns='urn:xmpp:tmp:data-element' type='image/png' alt='${alt}'>${base64}</data>`;

function show(stanza, options) {
  const wire = connect(options);
  return { wire, tag: mount('xmpp-media-field', { stanza, source: wire.source }) };
}

/** Half a second of silence, as 8-bit PCM at 8 kHz. */
function wav() {
  const words = (...numbers) => new Uint32Array(numbers);
  const format = words(16, 0x10001, 8000, 8000, 0x80001);
  const samples = new Uint8Array(4000).fill(128);
  const parts = ['RIFF', words(4036), 'WAVEfmt ', format, 'data', words(4000), samples];
  return new Blob(parts).arrayBuffer().then((buffer) => described(new Uint8Array(buffer)));
}

const plays = (type) => !!document.createElement('video').canPlayType(type);

describe('<xmpp-media-field>', () => {
  for (const name of ['ejabberd-register-captcha-form', 'ejabberd-room-captcha-challenge']) {
    it(`shows ${name} with no connection`, async () => {
      const tag = mount('xmpp-media-field', { stanza: await capture(name) });
      const loads = record(tag, 'xmpp-load');
      await reaches(tag, 'loaded');
      expect(part(tag, 'image').naturalWidth).to.be.above(50);
      expect(part(tag, 'input').labels[0].textContent).to.equal('Enter the text you see');
      expect(loads).to.have.length(1);
    });
  }

  it('finds one-time data outside the form, shows it, and does not store it', async () => {
    const { tag, wire } = show(challenge(red));
    await shows(tag, 'red');
    expect(wire.source.peekCid({ cid: red.cid, from: ROOM })).to.equal(undefined);
    tag.remove();
    await idle();
    document.body.append(tag);
    await shows(tag, 'red');
    expect(wire.sent).to.deep.equal([]);
  });

  it('XEP-0221 §2: ignores media that is not in a field', async () => {
    const { tag } = show(
      `<message>${media(uri('image/png', `cid:${red.cid}`))}${data(red)}</message>`,
    );
    await reaches(tag, 'error');
    expect(tag.error.message).to.contain('no field with media');
  });

  it('shows the field that `var` names, also one without media', async () => {
    const { tag } = show(
      challenge(red).replace('</x>', `${field('qa', '', '', 'Two + two?')}</x>`),
    );
    await shows(tag, 'red');
    tag.var = 'qa';
    await reaches(tag, 'empty');
    expect(part(tag, 'label').textContent).to.equal('Two + two?');
    expect(part(tag, 'image')).to.equal(undefined);
  });

  it('XEP-0221 §2: honours a valid width and height', async () => {
    const sizes = { "width='120' height='40'": [120, 40], "width='-1' height='70000'": [16, 16] };
    for (const [size, expected] of Object.entries(sizes)) {
      const { tag } = show(inline(red, 'image/png', size));
      await shows(tag, 'red');
      const { offsetWidth, offsetHeight } = part(tag, 'image');
      expect([offsetWidth, offsetHeight]).to.deep.equal(expected);
    }
  });

  it('XEP-0221 §2: asks the form’s sender for a cid', async () => {
    const { tag, wire } = show(question(uri('image/png; x=y', `\n cid:${red.cid} `)));
    const request = await wire.next();
    expect([request.attrs.to, request.getChild('data').attrs.cid]).to.deep.equal([ROOM, red.cid]);
    wire.reply(request, data(red));
    await shows(tag, 'red');
  });

  it('XEP-0221 §2: tries playable inline data, then a cid, then the web', async () => {
    const [unplayable, broken, good] = [
      'clip.webm',
      '../captures/slixmpp-bob-request.xml',
      'photo.jpg',
    ].map(webFile);
    const uris = [
      uri('video/x-unheard-of', unplayable),
      uri('image/png', 'javascript:alert(1)'),
      uri('image/png', broken),
      uri('image/jpeg', good),
      uri('image/png', `cid:${red.cid}`),
      uri('image/png', 'cid:junk'),
    ];
    const beside = data({ cid: 'junk', base64: btoa('no picture') });
    const { tag, wire } = show(question(uris.join(''), { beside }), { policy: () => 'allow' });
    const request = await wire.next();
    expect(wasFetched(good)).to.equal(false);
    wire.refuse(request, 'item-not-found');
    await reaches(tag, 'loaded');
    expect(part(tag, 'image').src).to.equal(good);
    expect(wasFetched(unplayable)).to.equal(false);
  });

  it('XEP-0221 v0.4 §2: shows the first good data nested in legacy media', async () => {
    await shows(show(legacy(nested(btoa('junk')) + nested(blue.base64))).tag, 'blue');
  });

  it('XEP-0221 v0.4 §2: fails for ill-formed XML, and for a hash with no bytes', async () => {
    const broken = show(legacy(`<uri type='image/png'>cid:a</url>`)).tag;
    await reaches(broken, 'error');
    expect(broken.error.code).to.equal('invalid');
    const { tag, wire } = show(
      question(uri('image/png', `cid:sha1+${'0'.repeat(40)}@bob.xmpp.org`)),
    );
    wire.refuse(await wire.next(), 'item-not-found');
    await reaches(tag, 'error');
    expect(tag.error.code).to.equal('not-found');
  });

  for (const [kind, type, make] of [
    ['audio', 'audio/wav', wav],
    ['video', 'video/webm; codecs=vp8', () => file('clip.webm')],
  ]) {
    it(`shows ${kind} with native controls and no autoplay`, async function () {
      if (!plays(type)) this.skip();
      const urls = liveUrls();
      const { tag } = show(inline(await make(), type));
      await reaches(tag, 'loaded');
      const player = part(tag, kind);
      expect(player).to.include({ localName: kind, controls: true, autoplay: false, paused: true });
      expect(player.readyState).to.be.at.least(player.HAVE_METADATA);
      expect(player.ariaLabel).to.equal('What is it?');
      tag.remove();
      await until(() => !urls.size);
    });
  }

  it('shows a consent button that names the host of a web picture, and a link', async () => {
    const url = webFile('photo.jpg');
    const { tag } = show(question(uri('image/jpeg', url)));
    const button = await says(tag, 'consent', location.host);
    await idle();
    expect([tag.state, wasFetched(url)]).to.deep.equal(['blocked', false]);
    expect(part(tag, 'link').href).to.equal(url);
    expect(part(tag, 'link').rel).to.contain('noreferrer');
    button.click();
    await reaches(tag, 'loaded');
    expect(part(tag, 'image')).to.include({ src: url, referrerPolicy: 'no-referrer' });
  });

  it('fetches web video only after consent, with no referrer or cookies', async function () {
    if (!plays('video/webm')) this.skip();
    const [requests, send] = [[], fetch];
    replace(window, 'fetch', (...args) => (requests.push(new Request(...args)), send(...args)));
    const { tag } = show(question(uri('video/webm', webFile('clip.webm'))));
    const button = await says(tag, 'consent', location.host);
    expect(requests).to.deep.equal([]);
    button.click();
    await reaches(tag, 'loaded');
    expect(requests[0]).to.include({ referrerPolicy: 'no-referrer', credentials: 'omit' });
    expect(part(tag, 'video').src).to.match(/^blob:/);
  });

  it('plays a clip that a host’s own source gives as a URL', async function () {
    if (!plays('video/webm')) this.skip();
    const source = { resolveCid: async () => new URL(webFile('clip.webm')) };
    const tag = mount('xmpp-media-field', { stanza: question(uri('video/webm', 'cid:a')), source });
    await reaches(tag, 'loaded');
    expect(part(tag, 'video').controls).to.equal(true);
  });

  it('shows no button or link for media that the policy denies', async () => {
    const url = webFile('photo.jpg');
    const { tag } = show(question(uri('image/jpeg', url)), { policy: () => 'deny' });
    await reaches(tag, 'blocked');
    await says(tag, 'media', 'blocked');
    expect([part(tag, 'consent'), part(tag, 'link'), wasFetched(url)].filter(Boolean)).to.be.empty;
  });

  it('gives the alt, the cause and a retry when nothing can be shown', async () => {
    const { tag, wire } = show(
      legacy(nested('', 'A red spot') + uri('image/png', `cid:${red.cid}`)),
    );
    tag.from = ROOM;
    const errors = record(tag, 'xmpp-error');
    wire.refuse(await wire.next(), 'item-not-found');
    await says(tag, 'error', 'could not be found');
    await says(tag, 'alt', 'A red spot');
    expect(errors.map(({ detail }) => detail.error.code)).to.deep.equal(['not-found']);
    part(tag, 'retry').click();
    wire.reply(await wire.next(), data(red));
    await shows(tag, 'red');
  });
});
