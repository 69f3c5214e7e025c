import { expect } from 'chai';
import '../../../src/elements/attachment/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import {
  hosted,
  message,
  newUrl,
  oob,
  press,
  requestsFor,
  setFaults,
  sfs,
  wav,
} from '../../helpers/files.js';
import { create, liveUrls, mount, part, reaches, replace } from '../../helpers/page.js';
import { file as fixture } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { sendMouse } from '../../support/commands.js';

/** WebKitGTK claims that it can seek without ranges, and may lose the position when it fails to. */
const IS_WEBKIT = navigator.vendor.startsWith('Apple');
/** WebKitGTK fails now and then to load a Blob of 3 MB or more, also in a page without the tags. */
const [SMALL, LARGE] = [wav(IS_WEBKIT ? 1_900_000 : 3_000_000), wav(9_000_000)];
const NEAR_END_SECONDS = IS_WEBKIT ? 15 : 25;
const canPlay = (type) => create('video').canPlayType(type);

describe('a sound or a video in <xmpp-attachment>', function () {
  // Some of these tests need a large Blob.
  if (IS_WEBKIT) this.retries(2);
  let source;
  // A browser plays sound only on a page that the user has clicked.
  before(() => sendMouse({ type: 'click', position: [1, 1] }));
  beforeEach(() => ({ source } = connect({ policy: () => 'allow', timeout: 5000 })));
  const show = (content, more) =>
    mount('xmpp-attachment', { source, stanza: message(content), ...more });

  async function hostedWith(faults, content = SMALL, name = 'voice.wav') {
    const file = await hosted(content, name, 'audio/wav');
    await setFaults(file.url, faults);
    return file;
  }

  /** The requests that came from the source, and not from a player. */
  const downloadsOf = async ({ url }) =>
    (await requestsFor(url)).filter((request) => request['sec-fetch-dest'] === 'empty');

  function play(tag) {
    const audio = Object.assign(part(tag, 'audio'), { muted: true });
    audio.play().catch(() => {});
    return audio;
  }

  async function seek(audio, seconds) {
    audio.currentTime = seconds;
    await until(() => audio.readyState > 1 && !audio.seeking && audio.currentTime >= seconds);
  }

  it('streams from a host whose ranges work', async () => {
    const file = await hostedWith({ ranges: 'correct' });
    const tag = show(oob(file.url));
    await reaches(tag, 'loaded');
    await seek(part(tag, 'audio'), NEAR_END_SECONDS);
    expect([part(tag, 'audio').src, await downloadsOf(file)]).to.eql([file.url, []]);
  });

  for (const [name, ranges] of [
    ['answers as Prosody 13.0.1', 'prosody-13'],
    ['has no ranges', undefined],
  ]) {
    it(`seeks if its host ${name}`, async function () {
      if (IS_WEBKIT && !ranges) this.skip();
      const tag = show(oob((await hostedWith({ ranges })).url));
      await reaches(tag, 'loaded');
      await seek(part(tag, 'audio'), NEAR_END_SECONDS);
    });
  }

  it('loads ten from a host with no ranges, where each player would hold a connection', async function () {
    if (IS_WEBKIT) this.skip();
    const files = await Promise.all([...Array(10)].map(() => hostedWith({}, wav(7_000_000))));
    const tags = files.map(({ url }) => show(oob(url), { loading: 'eager' }));
    for (const tag of tags) await reaches(tag, 'loaded');
    await seek(part(tags[9], 'audio'), 60);
  });

  for (const [name, start] of [
    ['its button', (tag) => press(tag, 'play')],
    ['its element', play],
  ]) {
    it(`is fetched whole, if it is large, only once the user plays it with ${name}`, async () => {
      const file = await hostedWith({}, LARGE);
      const tag = show(sfs(file));
      await reaches(tag, 'loaded');
      await idle();
      expect(await downloadsOf(file)).to.eql([]);
      const audio = Object.assign(part(tag, 'audio'), { muted: true, currentTime: 80 });
      await start(tag);
      await until(() => audio.readyState && audio.currentTime >= 80 && !audio.paused);
      expect([(await downloadsOf(file)).length, part(tag, 'play')]).to.eql([1, undefined]);
    });
  }

  it('stops the download of a large one whose message gives no size', async () => {
    const file = await hostedWith({ stallAt: 100_000 }, LARGE);
    const tag = show(sfs({ ...file, size: '' }));
    await until(() => part(tag, 'play'));
    await until(async () => !(await requestsFor(file.url)).some(({ isOpen }) => isOpen));
  });

  it('goes on from the same place when its stream breaks, and offers a retry while the file is gone', async () => {
    const file = await hostedWith({ ranges: 'correct' });
    const tag = show(oob(file.url));
    await reaches(tag, 'loaded');
    const audio = play(tag);
    await seek(audio, 12);
    await setFaults(file.url, { status: 404 });
    audio.dispatchEvent(new Event('error'));
    await reaches(tag, 'error');
    expect(part(tag, 'error').textContent).to.equal('The file is gone.');
    await setFaults(file.url);
    await press(tag, 'retry');
    await until(() => audio.src.startsWith('blob:') && audio.currentTime >= 12 && !audio.paused);
    expect(tag.state).to.equal('loaded');
  });

  it('gives up on a stream that delivers nothing', async () => {
    const file = await hostedWith({ ranges: 'correct', stallAt: 1 });
    let isFetching = false;
    replace(window, 'fetch', async () => ((isFetching = true), new Response(SMALL.bytes)));
    const [clock, tag] = [fakeTimeouts(), show(oob(file.url))];
    // The first bytes start the wait again, and they may be yet to come.
    await until(() => (isFetching || clock.tick(5000), tag.state === 'loaded'));
    expect(part(tag, 'audio').src).to.match(/^blob:/);
  });

  it('plays from the start if its host has neither ranges nor CORS', async () => {
    const file = await hostedWith({}, LARGE, 'no-cors.wav');
    const tag = show(oob(file.url));
    await reaches(tag, 'loaded');
    const audio = play(tag);
    await until(() => audio.readyState > 1 && !audio.paused);
    expect([audio.src, tag.state]).to.eql([file.url, 'loaded']);
  });

  it('is checked first if only its hash lets it come over http', async () => {
    const file = await hostedWith({ ranges: 'correct' });
    const tag = show(sfs({ ...file, sha256: btoa('a'.repeat(32)) }));
    await reaches(tag, 'error');
    expect(tag.error.code).to.equal('invalid');
  });

  it('lets go of those far behind, but for the one that plays, and returns to the same place', async () => {
    const [urls, body] = [liveUrls(), new Blob([wav(8_000_000).bytes])];
    ({ source } = connect({ policy: () => 'allow', fetch: async () => new Response(body) }));
    const tags = [...Array(14)].map(() =>
      create('xmpp-attachment', { source, src: newUrl('a.wav'), style: 'height: 400px' }),
    );
    const list = mount('div', { style: 'height: 200px; overflow: auto' }, ...tags);
    for (const [i, tag] of tags.entries()) {
      list.scrollTop = 400 * i;
      await reaches(tag, 'loaded');
      if (i === 0) play(tag);
      if (i === 1) await seek(part(tag, 'audio'), 30);
    }
    await until(() => tags[1].state === 'idle');
    expect([part(tags[0], 'audio').paused, urls.size <= 11]).to.eql([false, true]);
    list.scrollTop = 400;
    await until(() => part(tags[1], 'audio')?.currentTime === 30);
  });

  describe('in an MP4', () => {
    before(function () {
      if (!canPlay('video/mp4; codecs="avc1.42E01E, mp4a.40.2"')) this.skip();
    });

    async function showFixture(name, metadata) {
      const file = await hosted(await fixture(name), name, 'video/mp4');
      await setFaults(file.url, { ranges: 'correct' });
      return show(sfs(file, metadata) + oob(file.url));
    }

    it('is a low player if it has only sound', async () => {
      const tag = await showFixture('sound.mp4');
      await reaches(tag, 'loaded');
      expect([!!part(tag, 'audio'), part(tag, 'video')]).to.eql([true, undefined]);
    });

    it('stands upright if it is stored on its side', async function () {
      const tag = await showFixture('turned.mp4', '<width>64</width><height>32</height>');
      await reaches(tag, 'loaded');
      const { offsetWidth, offsetHeight, videoWidth } = part(tag, 'video');
      expect([videoWidth, offsetHeight / offsetWidth]).to.eql([32, 2]);
    });

    it('says so if the browser lacks its codec', async function () {
      if (canPlay('video/mp4; codecs="hvc1.1.6.L93.B0"')) this.skip();
      const tag = await showFixture('hevc.mp4');
      await reaches(tag, 'error');
      expect([part(tag, 'error').textContent, part(tag, 'retry'), !!part(tag, 'download')]).to.eql([
        'The file has a format that this browser cannot show.',
        undefined,
        true,
      ]);
    });
  });
});
