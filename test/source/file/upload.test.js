import { expect } from 'chai';
import { memoryAdapter } from '../../../src/adapters/memory/index.js';
import '../../../src/elements/message-body/index.js';
import { ContentCache, XmppSource } from '../../../src/source/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { message, newUrl, oob, requestsFor } from '../../helpers/files.js';
import { mount, part, replace } from '../../helpers/page.js';
import { file as fixture, png, red, shown } from '../../helpers/pictures.js';
import { rejection, until } from '../../helpers/wait.js';
import { connect, errorXml } from '../../helpers/wire.js';

const UPLOAD = 'urn:xmpp:http:upload:0';
const query = (kind, content = '') =>
  `<query xmlns='http://jabber.org/protocol/disco#${kind}'>${content}</query>`;
const limit = (bytes) =>
  `<x xmlns='jabber:x:data' type='result'><field var='max-file-size'><value>${bytes}</value></field></x>`;

/** A server that lists a silent component before its upload service. */
function server({
  info = `<feature var='${UPLOAD}'/>`,
  url = newUrl('a'),
  onSlot,
  ...options
} = {}) {
  const wire = connect(options);
  const headers =
    "<header name='Authorization'>Bearer&#10; a</header><header name='X-Other'>b</header>";
  wire.onSend = async (iq) => {
    await undefined;
    const [{ name, attrs }] = iq.children;
    if (name === 'request') {
      wire.asked = attrs;
      if (onSlot) return onSlot(iq, wire);
      wire.reply(
        iq,
        `<slot xmlns='${UPLOAD}'><put url='${url}'>${headers}</put><get url='${url}'/></slot>`,
      );
    } else if (attrs.xmlns.endsWith('items')) {
      wire.reply(
        iq,
        query('items', `${info && "<item jid='silent.example.org'/>"}<item jid='up.example.org'/>`),
      );
    } else if (iq.attrs.to !== 'silent.example.org') {
      wire.reply(iq, query('info', iq.attrs.to === 'up.example.org' ? info : ''));
    }
  };
  return Object.assign(wire, { url });
}

describe('XEP-0363: uploading', () => {
  it('puts the file in its slot, with the allowed headers alone, and tells of its progress', async () => {
    const [wire, progress] = [server(), []];
    const file = new File(['The menu'], 'a/menu.txt', { type: 'text/plain' });
    const { url } = await wire.source.upload(file, { onProgress: (news) => progress.push(news) });
    expect(wire.asked).to.include({
      filename: 'menu.txt',
      size: '8',
      'content-type': 'text/plain',
    });
    const [put] = await requestsFor(url, 'PUT');
    expect([put.authorization, put['x-other'], put['content-type']]).to.eql([
      'Bearer a',
      undefined,
      'text/plain',
    ]);
    expect([await (await fetch(url)).text(), progress.at(-1)]).to.eql([
      'The menu',
      { loaded: 8, total: 8 },
    ]);
  });

  it('gives the elements of a message that shows at once, and with a preview to anyone else', async () => {
    const wire = server();
    const { url, elements } = await wire.source.upload((await png('red', 200, 100)).blob);
    expect(wire.asked).to.include({ filename: 'file.png', 'content-type': 'image/png' });
    expect(elements.map(({ name }) => name)).to.eql([
      'body',
      'x',
      'reference',
      'file-sharing',
      'fallback',
    ]);
    const [own, sims, sfs] = [wire.source, connect().source, connect().source].map((source, i) => {
      const carried = i ? [elements[i + 1]] : elements;
      return mount('xmpp-message-body', {
        source,
        stanza: message(carried.join('')),
        loading: 'eager',
      });
    });
    await until(() => shown(own) === 'red');
    expect([part(own, 'body'), await requestsFor(url)]).to.eql([undefined, []]);
    for (const tag of [sims, sfs]) {
      const { offsetWidth, offsetHeight } = await until(() => part(tag, 'thumbnail'));
      expect([offsetWidth, offsetHeight]).to.eql([200, 100]);
      part(tag, 'consent').click();
      await until(() => shown(tag) === 'red');
    }
  });

  it("gives a photo's dimensions as it stands upright", async () => {
    const { blob } = await fixture('sideways.jpg');
    const [{ width }, { elements }] = [
      await createImageBitmap(blob),
      await server().source.upload(blob),
    ];
    expect(elements[3].getChild('file').getChildText('width')).to.equal(`${width}`);
  });

  const tooLarge = `<file-too-large xmlns='${UPLOAD}'><max-file-size>42</max-file-size></file-too-large></error>`;
  const refuse = (iq, wire) =>
    wire.receive(
      `<iq type='error' id='${iq.attrs.id}' from='up.example.org'>${errorXml('not-acceptable').replace('</error>', tooLarge)}</iq>`,
    );
  const failures = {
    'a limit that the service announces': [
      { info: `<feature var='${UPLOAD}'/>${limit(42)}` },
      'too-large',
      '42 at most',
    ],
    'a limit that it gives with its refusal': [{ onSlot: refuse }, 'too-large', '42 at most'],
    'no service': [{ info: '' }, 'not-found', 'no upload service'],
    'no connection': [{ online: false }, 'offline', 'no connection'],
    'a connection that is lost': [
      { onSlot: (_, wire) => wire.listener.offline() },
      'offline',
      'no connection',
    ],
    'a slot that is no web URL': [{ url: 'javascript:a' }, 'invalid', 'no place'],
    'a refused PUT': [{ url: newUrl('status-403') }, 'forbidden', '403'],
  };
  for (const [name, [options, code, words]] of Object.entries(failures)) {
    it(`is ${code} for ${name}, and caches nothing`, async () => {
      const cache = new ContentCache();
      const error = await rejection(server({ ...options, cache }).source.upload(red.blob));
      expect([error.name, error.code, cache.stats.entries]).to.eql(['XmppError', code, 0]);
      expect(error.message).to.contain(words);
    });
  }

  it('is a timeout, and not the lack of a service, if a component does not answer', async () => {
    const { source } = server({ info: "<feature var='other'/>", timeout: 300 });
    const clock = fakeTimeouts();
    const failure = rejection(source.upload(red.blob));
    await clock.advance(300);
    expect((await failure).code).to.equal('timeout');
  });

  it('caches nothing if clear() is called meanwhile', async () => {
    const cache = new ContentCache();
    const { source } = server({ cache });
    await Promise.all([source.upload(red.blob), source.clear()]);
    expect(cache.stats.entries).to.equal(0);
  });

  it("rejects with the signal's reason, before the slot and during the PUT", async () => {
    const [early, late] = [new AbortController(), new AbortController()];
    const waiting = server({ onSlot: () => early.abort('early') }).source.upload(red.blob, early);
    const options = { signal: late.signal, onProgress: () => late.abort('late') };
    expect([
      await rejection(waiting),
      await rejection(server().source.upload(red.blob, options)),
    ]).to.eql(['early', 'late']);
  });

  it('stops the PUT at dispose()', async () => {
    const { source } = server();
    const [{ send, abort }, calls] = [XMLHttpRequest.prototype, []];
    replace(XMLHttpRequest.prototype, 'send', function (body) {
      send.call(this, body);
      source.dispose();
    });
    replace(XMLHttpRequest.prototype, 'abort', function () {
      calls.push('abort');
      abort.call(this);
    });
    expect([(await rejection(source.upload(red.blob))).code, calls]).to.eql(['offline', ['abort']]);
  });

  it('works with the memory adapter, whose files show without the web', async () => {
    const adapter = memoryAdapter({ maxUpload: 1000 });
    const sourceOn = () =>
      new XmppSource(adapter, { cache: new ContentCache(), policy: () => 'allow' });
    const { elements } = await sourceOn().upload(red.blob);
    for (const content of [elements.join(''), oob(adapter.hostFile(red.blob, 'a.png'))]) {
      const tag = mount('xmpp-message-body', { source: sourceOn(), stanza: message(content) });
      await until(() => shown(tag) === 'red');
    }
    expect((await rejection(sourceOn().upload(new Blob([new Uint8Array(1001)])))).code).to.equal(
      'too-large',
    );
  });
});
