import { expect } from 'chai';
import { DiskCache } from '../../src/cache/disk-cache.js';
import '../../src/elements/cid-img/index.js';
import {
  ADA,
  avatar,
  info,
  items,
  metadata,
  occupant,
  pepEvent,
  presence,
  pubsub,
  ROOM,
  serveVCards,
  vCard,
} from '../helpers/avatars.js';
import { fakeTimeouts } from '../helpers/clock.js';
import {
  blockDatabase,
  deleteDatabase,
  done,
  keysIn,
  NAME,
  onDisk,
  visit,
} from '../helpers/disk.js';
import { mount, reaches, replace } from '../helpers/page.js';
import { blue, green, red, shows } from '../helpers/pictures.js';
import { idle, until } from '../helpers/wait.js';
import { connect, ME } from '../helpers/wire.js';

const DAY = 86_400_000;

/** Creates a source with nothing in memory, as after a reload. */
const reloaded = (options) => connect({ persist: true, account: ME, online: false, ...options });

function advanceClock(ms) {
  const { now } = Date;
  replace(Date, 'now', () => now() + ms);
}

describe('the cache on disk', () => {
  beforeEach(deleteDatabase);

  it('shows pictures after a reload, offline, and follows presence from there', async () => {
    await visit();
    const wire = reloaded();
    const tag = avatar(wire);
    await shows(tag, 'red');
    wire.listener.online(ME);
    wire.receive(presence(`${ADA}/a`, red.hash));
    await idle();
    expect(wire.sent).to.eql([]);
    serveVCards(wire, { [ADA]: blue });
    wire.receive(presence(`${ADA}/a`, blue.hash));
    await shows(tag, 'blue');
    await until(async () => (await keysIn('content')).length === 2);
    await shows(avatar(reloaded()), 'blue');
  });

  it('saves a missing picture and a mismatch, but no occupant and no contact that was not shown', async () => {
    const wire = connect({ persist: true });
    serveVCards(wire, { [ADA]: blue, [`${ROOM}/sam`]: green });
    [presence(ADA, red.hash), presence('unseen@example.org', red.hash), occupant('sam')].forEach(
      wire.receive,
    );
    await Promise.all([
      shows(avatar(wire), 'blue'),
      shows(avatar(wire, `${ROOM}/sam`), 'green'),
      reaches(avatar(wire, 'bo@example.org'), 'empty'),
    ]);
    await until(
      async () => (await keysIn('content')).length === 2 && (await keysIn('notes')).length >= 2,
    );
    expect((await keysIn('notes')).map(([, jid]) => jid)).to.eql([ADA, 'bo@example.org']);
    const next = reloaded();
    await Promise.all([
      shows(avatar(next), 'blue'),
      reaches(avatar(next, 'bo@example.org'), 'empty'),
    ]);
  });

  it('checks a contact who stays offline again after a day, no sooner, and only on screen', async () => {
    await visit();
    const note = { hash: '', pep: false, checked: Date.now() };
    await onDisk(({ notes }) => notes.put(note, ['me@example.org', 'bo@example.org']));
    const clock = fakeTimeouts();
    const [early, late] = [reloaded({ online: true }), reloaded()];
    await shows(avatar(early), 'red');
    await clock.advance(2300);
    expect(early.sent).to.eql([]);
    advanceClock(DAY + 1000);
    const [tag, far] = [
      avatar(late),
      avatar(late, 'bo@example.org', { style: 'display: block; margin-top: 9000px' }),
    ];
    await shows(tag, 'red');
    serveVCards(late, { [ADA]: blue });
    late.listener.online(ME);
    await clock.advance(2300);
    await shows(tag, 'blue');
    expect([far.state, late.sent.length]).to.eql(['empty', 1]);
  });

  it('checks a PEP avatar by its newest item, and does not treat the first as current', async () => {
    const first = connect({ persist: true });
    first.source.keepContent(vCard(red));
    first.receive(pepEvent(ADA, items(metadata(info(red)))));
    await shows(avatar(first), 'red');
    await until(async () => (await keysIn('notes')).length);
    const wire = reloaded({ online: true });
    const tag = avatar(wire);
    await shows(tag, 'red');
    wire.source.keepContent(vCard(blue));
    wire.receive(presence(`${ADA}/a`, ''));
    const request = await wire.next();
    expect(request.getChild('pubsub').getChild('items').attrs.max_items).to.equal('1');
    wire.reply(request, pubsub(items(metadata('', 'old') + metadata(info(blue)))));
    await shows(tag, 'blue');
    await until(async () => (await keysIn('content')).length === 2);
  });

  it("does not show one account's records to another", async () => {
    await visit();
    const clock = fakeTimeouts();
    const unknown = avatar(reloaded({ account: 'you@example.org', timeout: 500 }));
    await clock.advance(500);
    await reaches(unknown, 'error');
    const wire = reloaded();
    const tag = avatar(wire);
    await shows(tag, 'red');
    serveVCards(wire, {});
    wire.listener.online('you@example.org/a');
    await reaches(tag, 'empty');
  });

  const damages = {
    'other bytes': ({ content }) => content.put(blue.bytes.buffer, red.hash),
    'no bytes': ({ content }) => content.put('junk', red.hash),
    'a broken note': ({ notes }) => notes.put({ hash: 7 }, ['me@example.org', ADA]),
  };
  for (const [name, damage] of Object.entries(damages)) {
    it(`drops an entry with ${name}, and fetches it again`, async () => {
      await visit();
      await onDisk(damage);
      const wire = reloaded({ online: true });
      serveVCards(wire, { [ADA]: red });
      await shows(avatar(wire), 'red');
      expect(wire.sent).to.have.length(1);
      await idle();
      await shows(avatar(reloaded()), 'red');
    });
  }

  it('keeps Bits of Binary only until their max-age has passed', async () => {
    const data = ({ cid, base64 }, more = '') =>
      `<data xmlns='urn:xmpp:bob' cid='${cid}' ${more}>${base64}</data>`;
    await DiskCache.open();
    connect({ persist: true }).receive(
      `<message from='${ADA}'>${data(red, "max-age='60'")}${data(blue)}${data(green, "max-age='0'")}</message>`,
    );
    await until(async () => (await keysIn('content')).length);
    expect(await keysIn('content')).to.eql([red.hash]);
    await shows(mount('xmpp-cid-img', { source: reloaded().source, cid: red.cid }), 'red');
    advanceClock(61_000);
    reloaded();
    await until(async () => !(await keysIn('content')).length);
  });

  it('stays within its limit between two tabs, and evicts the least recently used', async () => {
    const tabs = [await DiskCache.open(1000), await DiskCache.open(1000)];
    const put = (i) => tabs[i % 2].put(`${i}`, { bytes: new Uint8Array(300), expires: Infinity });
    for (const i of [1, 2, 3, 1, 4]) {
      put(i);
      await tabs[i % 2].sweep();
      advanceClock(1);
    }
    expect(await keysIn('content')).to.eql(['1', '3', '4']);
    for (let i = 0; i < 40; i++) put(i);
    await Promise.all(tabs.map((tab) => tab.sweep()));
    expect(await keysIn('content')).to.have.length(3);
    expect(await onDisk(({ totals }) => done(totals.get('size')))).to.equal(900);
  });

  it('returns an entry until the later of two expiry times, and not after that', async () => {
    const disk = await DiskCache.open();
    for (const seconds of [60, 1])
      disk.put('a', { bytes: red.bytes, expires: Date.now() + seconds * 1000 });
    await disk.sweep();
    advanceClock(30_000);
    expect((await disk.get('a')).bytes).to.eql(red.bytes);
    advanceClock(31_000);
    expect(await disk.get('a')).to.equal(undefined);
  });

  it('lets 16 MiB wait to be written and drops the rest, until it has caught up', async () => {
    const disk = await DiskCache.open();
    const put = (hash) => disk.put(hash, { bytes: new Uint8Array(3 << 20), expires: Infinity });
    for (let i = 0; i < 9; i++) put(`${i}`);
    await disk.sweep();
    expect(await keysIn('content')).to.eql(['0', '1', '2', '3', '4', '5']);
    put('9');
    await disk.sweep();
    expect(await keysIn('content')).to.include('9');
  });

  const failures = {
    missing: () => replace(window, 'indexedDB', undefined),
    blocked: blockDatabase,
    full: () =>
      replace(IDBObjectStore.prototype, 'put', () => {
        throw new DOMException('Full', 'QuotaExceededError');
      }),
  };
  for (const [name, fail] of Object.entries(failures)) {
    it(`falls back to memory where it is ${name}`, async () => {
      await fail();
      const clock = fakeTimeouts();
      const wire = connect({ persist: true });
      if (fail === blockDatabase) clock.tick(2500);
      serveVCards(wire, { [ADA]: red });
      wire.receive(presence(ADA, red.hash));
      await shows(avatar(wire), 'red');
      await shows(avatar(wire), 'red');
      expect(wire.sent).to.have.length(1);
    });
  }

  it('is left empty by clear, as is memory, also after dispose', async () => {
    const { source } = await visit();
    source.dispose();
    await source.clear();
    for (const name of ['content', 'usage', 'notes', 'totals'])
      expect(await keysIn(name)).to.eql([]);
    expect([source.peekAvatar({ jid: ADA }), source.peekCid({ cid: red.cid })]).to.eql([
      undefined,
      undefined,
    ]);
  });

  // The sample stays as it is. A later format adds its own, and must still open this one.
  it('opens a stored sample of format 1', async () => {
    const sample = await (
      await fetch(new URL('../fixtures/disk-format-1.json', import.meta.url))
    ).json();
    const revive = (value) =>
      value.base64
        ? Uint8Array.from(atob(value.base64), (c) => c.charCodeAt(0)).buffer
        : value.expires === 'Infinity'
          ? { ...value, expires: Infinity }
          : value;
    const request = indexedDB.open(NAME, sample.version);
    request.onupgradeneeded = () => {
      for (const [name, { indexes, records }] of Object.entries(sample.stores)) {
        const store = request.result.createObjectStore(name);
        for (const index of indexes) store.createIndex(index, index);
        for (const [key, value] of records) store.put(revive(value), key);
      }
    };
    (await done(request)).close();
    advanceClock(sample.written - Date.now() + 1000);
    const wire = reloaded();
    await Promise.all([
      shows(avatar(wire), 'red'),
      shows(avatar(wire, 'mismatch@example.org'), 'red'),
      reaches(avatar(wire, 'none@example.org'), 'empty'),
      shows(
        mount('xmpp-cid-img', { source: wire.source, cid: `sha1+${sample.sticker}@bob.xmpp.org` }),
        'blue',
      ),
    ]);
  });
});
