import { expect } from 'chai';
import '../../../src/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import {
  ADA,
  hosted,
  message,
  newUrl,
  oob,
  pairFor,
  press,
  requestsFor,
  setFaults,
  sfs,
  sources,
} from '../../helpers/files.js';
import { field, form, media, uri } from '../../helpers/forms.js';
import { create, mount, part, reaches, replace } from '../../helpers/page.js';
import { blue, padded, red, shows } from '../../helpers/pictures.js';
import { idle, rejection, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

describe('a file that fails', () => {
  let source, policy;
  beforeEach(() => {
    policy = () => 'allow';
    ({ source } = connect({ policy: (request) => policy(request), timeout: 5000 }));
  });
  const show = (content, more) =>
    mount('xmpp-attachment', { source, stanza: message(content), ...more });

  async function failing(faults, picture = red) {
    const file = await hosted(picture);
    await setFaults(file.url, faults);
    return file;
  }

  const causes = {
    'is gone': [{ status: 404 }, 'not-found', 'The file is gone.'],
    'is on a busy host': [{ status: 503 }, 'timeout', 'busy'],
    'breaks off': [{ breakAt: 50 }, 'offline', 'cannot be reached'],
    'is on a host that is down': [{ isDown: true }, 'offline', 'cannot be reached'],
  };
  for (const [name, [faults, code, words]] of Object.entries(causes)) {
    it(`says that it ${name}, loads on a retry, and keeps the focus`, async () => {
      fakeTimeouts();
      const { url } = await failing(faults);
      const tag = show(oob(url));
      await reaches(tag, 'error');
      expect(tag.error.code).to.equal(code);
      expect(part(tag, 'error').textContent).to.contain(words);
      await setFaults(url);
      part(tag, 'retry').focus();
      await press(tag, 'retry');
      await shows(tag, 'red');
      expect(document.activeElement).to.equal(tag);
    });
  }

  it('says that the browser is offline, and loads when it is back', async () => {
    const { url } = await failing({ isDown: true });
    replace(navigator, 'onLine', false);
    const tag = show(oob(url));
    await reaches(tag, 'error');
    expect([tag.error.code, part(tag, 'error').textContent.slice(0, 15)]).to.eql([
      'offline',
      'You are offline',
    ]);
    await setFaults(url);
    replace(navigator, 'onLine', true);
    dispatchEvent(new Event('online'));
    await shows(tag, 'red');
  });

  it('is tried again by itself after a break, in the same box', async () => {
    const [clock, { url }] = [fakeTimeouts(), await failing({ breakAt: 50 })];
    policy = () => 'ask';
    const tag = show(oob(url));
    await reaches(tag, 'blocked');
    const { offsetHeight } = tag;
    await press(tag, 'consent');
    await reaches(tag, 'error');
    expect(tag.offsetHeight).to.equal(offsetHeight);
    await setFaults(url);
    clock.tick(1000);
    await shows(tag, 'red');
  });

  it('is a timeout if it stalls, and its connection is closed', async () => {
    const [clock, { url }] = [fakeTimeouts(), await failing({ stallAt: 50 })];
    const tag = show(oob(url));
    await until(() => part(tag, 'progress')?.value);
    clock.tick(5000);
    await reaches(tag, 'error');
    expect([tag.error.code, !!part(tag, 'retry')]).to.eql(['timeout', true]);
    await until(async () => !(await requestsFor(url))[0].isOpen);
  });

  it('does not make those behind it in the queue time out', async () => {
    const clock = fakeTimeouts();
    const files = await Promise.all([1, 2, 3].map(() => failing({ stallAt: 50 })));
    const stalled = files.map(({ url }) => show(oob(url), { loading: 'eager' }));
    await until(() => stalled.every((tag) => part(tag, 'progress')?.value));
    const { url } = await hosted(blue);
    const tag = show(oob(url), { loading: 'eager' });
    await reaches(tag, 'loading');
    expect(await requestsFor(url)).to.eql([]);
    clock.tick(5000);
    await shows(tag, 'blue');
  });

  it('goes on, if the user asked for it, while they scroll away and back', async () => {
    const [signals, picture] = [[], await padded(red)];
    let finish;
    const fetch = (_, { signal }) => (
      signals.push(signal),
      new Promise((resolve) => (finish = resolve))
    );
    ({ source } = connect({ fetch }));
    const tag = create('xmpp-attachment', { source, src: newUrl('a.png') });
    const list = mount(
      'div',
      { style: 'height: 300px; overflow: auto' },
      tag,
      create('div', { style: 'height: 5000px' }),
    );
    await press(tag, 'consent');
    for (const top of [4000, 0, 4000]) {
      await idle();
      list.scrollTop = top;
    }
    await idle();
    finish(new Response(picture.blob));
    await reaches(tag, 'loaded');
    expect(signals).to.have.length(1);
  });

  it("is not left in the browser's own cache", async () => {
    const { url } = await failing({ cacheControl: 'max-age=31556952, immutable' });
    await shows(show(oob(url)), 'red');
    await fetch(url, { credentials: 'omit', cache: 'force-cache' });
    expect(await requestsFor(url)).to.have.length(2);
  });

  for (const kind of ['an XmppSource', 'a source with no resolveFile']) {
    it(`is neither shown nor cached by ${kind} after a redirect to a URL that the policy denies`, async () => {
      const denied = await hosted(await padded(red), 'denied.png');
      const { url } = await failing({ location: denied.url });
      policy = ({ url }) => (url === denied.url ? 'deny' : 'allow');
      const options = kind === 'an XmppSource' ? {} : { source: { policy } };
      await reaches(show(oob(url), options), 'blocked');
      await reaches(show(oob(url), options), 'blocked');
      expect(await requestsFor(denied.url)).to.have.length(2);
    });
  }

  it('is refused unfetched if its message says that it is too large, and can still be had', async () => {
    const file = await hosted(red);
    const tag = show(sfs({ ...file, size: 80_000_000 }));
    await reaches(tag, 'error');
    expect([tag.error.code, await requestsFor(file.url)]).to.eql(['too-large', []]);
    expect((await tag.blob()).size).to.equal(file.size);
  });

  it('is refused at once if its host says that it is too large', async () => {
    const headers = { 'Content-Length': '80000000' };
    ({ source } = connect({
      policy,
      fetch: async () => new Response(new ReadableStream(), { headers }),
    }));
    const request = { url: newUrl('a.png'), signal: new AbortController().signal };
    expect((await rejection(source.resolveFile(request))).code).to.equal('too-large');
  });

  for (const name of ['xmpp-attachment', 'xmpp-message-body']) {
    it(`is tried from a source that is attached later, in <${name}>`, async () => {
      const file = await hosted(red);
      const [described, first] = pairFor({ ...file, url: newUrl('gone.png') });
      const tag = mount(name, { source, stanza: described });
      source.ingest(first);
      await until(() => part(tag, 'error'));
      source.ingest(
        message(
          `<attach-to xmlns='urn:xmpp:message-attaching:1' id='m1'/>${sources(file.url, "id='f1'")}`,
        ),
      );
      await shows(tag, 'red');
    });
  }

  const showing = (url) => ({
    'xmpp-attachment': { src: url, from: ADA },
    'xmpp-message-body': { stanza: message(oob(url)) },
    'xmpp-cid-img': { src: url },
    'xmpp-media-field': { stanza: form(field('a', '', media(uri('image/png', url)))) },
    'xmpp-avatar': {
      stanza: `<vCard xmlns='vcard-temp'><PHOTO><EXTVAL>${url}</EXTVAL></PHOTO></vCard>`,
    },
  });
  for (const name of Object.keys(showing(''))) {
    it(`follows the policy again at reload() on <${name}>`, async () => {
      policy = () => 'deny';
      const tag = mount(name, { source, ...showing((await hosted(red)).url)[name] });
      await idle();
      expect(part(tag, 'image')).to.equal(undefined);
      policy = () => 'allow';
      tag.reload();
      await until(() => part(tag, 'image')?.naturalWidth);
      policy = () => 'deny';
      tag.reload();
      await until(() => !part(tag, 'image'));
    });
  }

  it('asks again at reload() for an avatar that has failed', async () => {
    const wire = connect();
    const tag = mount('xmpp-avatar', { source: wire.source, jid: 'bo@example.org' });
    wire.refuse(await wire.next(), 'internal-server-error', 'wait');
    await reaches(tag, 'error');
    tag.reload();
    await until(() => wire.sent.length === 2);
  });
});
