import { expect } from 'chai';
import { memoryAdapter } from '../../../src/adapters/memory/index.js';
import '../../../src/elements/message-body/index.js';
import { ContentCache, XmppSource } from '../../../src/source/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { hosted, message, newUrl, oob, requestsFor, setFaults, wav } from '../../helpers/files.js';
import { mount, part, replace } from '../../helpers/page.js';
import { file as fixture, png, red, shown } from '../../helpers/pictures.js';
import { idle, rejection, until } from '../../helpers/wait.js';
import { connect, errorXml, ME } from '../../helpers/wire.js';

const UPLOAD = 'urn:xmpp:http:upload:0';
const query = (kind, content = '') =>
  `<query xmlns='http://jabber.org/protocol/disco#${kind}'>${content}</query>`;
const limit = (bytes) =>
  `<x xmlns='jabber:x:data' type='result'><field var='max-file-size'><value>${bytes}</value></field></x>`;

/** A server that lists a silent component before its upload service. */
function server({
  info = `<feature var='${UPLOAD}'/>`,
  url = newUrl('a'),
  headers = "<header name='Authorization'>Bearer&#10; a</header><header name='X-Other'>b</header>",
  onSlot,
  ...options
} = {}) {
  const wire = connect(options);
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
  const refuseWith = (condition, type) => (iq, wire) => {
    const text = "<text xmlns='urn:ietf:params:xml:ns:xmpp-stanzas'>Not today</text></error>";
    const error = errorXml(condition, type).replace('</error>', text);
    wire.receive(`<iq type='error' id='${iq.attrs.id}' from='up.example.org'>${error}</iq>`);
  };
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
    'a used-up quota': [
      { onSlot: refuseWith('resource-constraint', 'wait') },
      'forbidden',
      'Not today',
    ],
    'a fault of the service': [{ onSlot: refuseWith('internal-server-error') }, 'timeout', 'later'],
    'a service that is down': [{ onSlot: refuseWith('service-unavailable') }, 'timeout', 'later'],
    'a user who may not upload': [
      { onSlot: refuseWith('forbidden', 'auth') },
      'forbidden',
      'operator',
    ],
  };
  for (const [name, [options, code, words]] of Object.entries(failures)) {
    it(`is ${code} for ${name}, and caches nothing`, async () => {
      const cache = new ContentCache();
      const error = await rejection(server({ ...options, cache }).source.upload(red.blob));
      expect([error.name, error.code, cache.stats.entries]).to.eql(['XmppError', code, 0]);
      expect(error.message).to.contain(words);
    });
  }

  it("gives the service's limit as a number, and its words", async () => {
    const errors = await Promise.all(
      [refuse, refuseWith('resource-constraint', 'wait')].map((onSlot) =>
        rejection(server({ onSlot }).source.upload(red.blob)),
      ),
    );
    expect([errors[0].limit, errors[1].text]).to.eql([42, 'Not today']);
  });

  const statuses = {
    403: 'forbidden',
    410: 'timeout',
    413: 'too-large',
    429: 'timeout',
    503: 'timeout',
    507: 'forbidden',
  };
  for (const [status, code] of Object.entries(statuses)) {
    it(`is ${code} if the PUT gets ${status}, with the host's words, and caches nothing`, async () => {
      const cache = new ContentCache();
      const { source, url } = server({ cache });
      await setFaults(url, { status: Number(status), text: 'Not today' });
      expect(await rejection(source.upload(red.blob))).to.include({ code, text: 'Not today' });
      expect(cache.stats.entries).to.equal(0);
    });
  }

  it('rejects if the PUT is sent on to a page that answers 200', async () => {
    const { source, url } = server({ headers: '' });
    await setFaults(url, { status: 303, location: (await hosted(red)).url });
    expect(await rejection(source.upload(red.blob))).to.include({
      code: 'forbidden',
      condition: 'redirect',
    });
  });

  it('is a timeout if the PUT gets no answer, and closes the connection', async () => {
    const { source, url } = server({ timeout: 5000 });
    await setFaults(url, { stallAt: 0 });
    const [clock, failure] = [fakeTimeouts(), rejection(source.upload(red.blob))];
    await until(async () => (await requestsFor(url, 'PUT')).length);
    await clock.advance(5000);
    expect((await failure).code).to.equal('timeout');
    await until(async () => !(await requestsFor(url, 'PUT'))[0].isOpen);
  });

  it('names the cause if a page on https gets a slot on http', async () => {
    replace(window, 'origin', 'https://chat.example.org');
    replace(XMLHttpRequest.prototype, 'open', () => expect.fail('It sent the PUT.'));
    const error = await rejection(
      server({ url: 'http://up.example.org/a' }).source.upload(red.blob),
    );
    expect(error.condition).to.equal('mixed-content');
  });

  it('asks for a slot only when it is the turn of its file', async () => {
    const requests = [];
    const wire = server({ onSlot: (iq) => requests.push(iq) });
    for (let i = 0; i < 8; i++) wire.source.upload(red.blob).catch(() => {});
    await idle();
    expect(requests).to.have.length(2);
    wire.refuse(requests[0], 'forbidden');
    await until(() => requests.length === 3);
  });

  const EXCEL = 'application/vnd.ms-excel.sheet.macroEnabled.12';
  const files = {
    'a type with a parameter': [
      new File(['a'], 'a.webm', { type: 'audio/webm;codecs=opus' }),
      'a.webm',
      'audio/webm',
    ],
    'a picture with no extension': [
      new File([red.blob], '1000004217'),
      '1000004217.png',
      'image/png',
    ],
    'a type in mixed case': [
      Object.defineProperty(new File(['a'], 'a.xlsm'), 'type', { value: EXCEL }),
      'a.xlsm',
      EXCEL.toLowerCase(),
    ],
    'a name of over 255 bytes': [
      new File([red.blob], `${'あ'.repeat(100)}.png`),
      `${'あ'.repeat(83)}.png`,
      'image/png',
    ],
  };
  for (const [name, [file, filename, type]] of Object.entries(files)) {
    it(`gives the slot, the PUT and the message one type for ${name}`, async () => {
      const wire = server();
      const { url, elements } = await wire.source.upload(file);
      const [put] = await requestsFor(url, 'PUT');
      expect(wire.asked).to.include({ filename, 'content-type': type });
      expect([put['content-type'], elements[3].getChild('file').getChildText('media-type')]).to.eql(
        [type, type],
      );
    });
  }

  it('hashes a large file without reading it whole', async () => {
    const [{ bytes }, sizes, { arrayBuffer }] = [wav(9_000_001), [], Blob.prototype];
    const { sha256 } = await hosted({ bytes });
    replace(Blob.prototype, 'arrayBuffer', function () {
      sizes.push(this.size);
      return arrayBuffer.call(this);
    });
    const { elements } = await server().source.upload(new Blob([bytes]));
    expect([elements[3].getChild('file').getChildText('hash'), Math.max(...sizes)]).to.eql([
      sha256,
      65_536,
    ]);
  });

  it('takes a second service if the file is too large for the first', async () => {
    const wire = server({
      info: `<feature var='${UPLOAD}'/>${limit(42)}`,
      onSlot: (iq) => wire.refuse(iq, 'forbidden'),
    });
    const result = rejection(wire.source.upload(red.blob));
    await idle();
    wire.reply(
      wire.sent.find(({ attrs }) => attrs.to === 'silent.example.org'),
      query('info', `<feature var='${UPLOAD}'/>`),
    );
    expect([(await result).code, wire.sent.at(-1).attrs.to]).to.eql([
      'forbidden',
      'silent.example.org',
    ]);
  });

  for (const [name, options] of [
    ['the service', {}],
    ['that there is none', { info: '' }],
  ]) {
    it(`finds ${name} once for each connection`, async () => {
      const wire = server(options);
      const searches = async () => {
        await wire.source.upload(red.blob).catch(() => {});
        return wire.sent.filter((iq) => iq.children[0].attrs.xmlns.endsWith('items')).length;
      };
      expect([await searches(), await searches()]).to.eql([1, 1]);
      wire.listener.online(ME, false);
      expect(await searches()).to.equal(2);
    });
  }

  it('is not-found if the only silent item is a gateway that is down', async () => {
    const wire = server({ info: "<feature var='other'/>" });
    const result = rejection(wire.source.upload(red.blob));
    await idle();
    wire.refuse(
      wire.sent.find(({ attrs }) => attrs.to === 'silent.example.org'),
      'remote-server-timeout',
      'wait',
    );
    expect((await result).code).to.equal('not-found');
  });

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
