import { expect } from 'chai';
import { DiskCache } from '../../src/cache/disk-cache.js';
import { ContentCache, XmppError } from '../../src/source/index.js';
import { ADA, avatar, presence, serveVCards, vCard } from '../helpers/avatars.js';
import { connectAccount } from '../helpers/account.js';
import { fakeTimeouts } from '../helpers/clock.js';
import { blockDatabase, deleteDatabase, keysIn, visit } from '../helpers/disk.js';
import { replace } from '../helpers/page.js';
import { blue, digest, red, shows } from '../helpers/pictures.js';
import { idle, nextTask, rejection, until } from '../helpers/wait.js';
import { connect } from '../helpers/wire.js';

const { signal } = new AbortController();
const data = (cid, { base64 }) =>
  `<data xmlns='urn:xmpp:bob' cid='${cid}' max-age='600'>${base64}</data>`;

/** Tracks the database connections that are opened from now on, until they close. */
function openConnections() {
  const connections = new Set();
  const [{ open }, { close }] = [IDBFactory.prototype, IDBDatabase.prototype];
  replace(IDBFactory.prototype, 'open', function (...args) {
    const request = open.apply(this, args);
    request.addEventListener('success', () => connections.add(request.result));
    return request;
  });
  replace(IDBDatabase.prototype, 'close', function () {
    connections.delete(this);
    close.call(this);
  });
  return connections;
}

describe('clear()', () => {
  beforeEach(deleteDatabase);

  /** Each function starts some work, and may return a function that finishes it. */
  const pendingWork = {
    'SHA-256 data that is being checked': async ({ receive }) => {
      const cid = `sha-256+${await digest('SHA-256', blue.bytes)}@bob.xmpp.org`;
      receive(`<message from='${ADA}/a'>${data(cid, blue)}</message>`);
    },
    'a write to the disk': ({ receive }) => {
      receive(`<message from='${ADA}/a'>${data(blue.cid, blue)}</message>`);
    },
    'a read from the disk': async ({ source }) => {
      source.resolveCid({ cid: red.cid, signal }).catch(() => {});
      for (let turn = 0; turn < 20; turn++) await undefined;
    },
    'a request for a cid': async (wire) => {
      wire.source.resolveCid({ cid: blue.cid, from: `${ADA}/a`, signal }).catch(() => {});
      const request = await wire.next();
      return () => wire.reply(request, data(blue.cid, blue));
    },
    'a request for a vCard': async (wire) => {
      const asking = new AbortController();
      wire.source.resolveAvatar({ jid: 'bo@example.org', signal: asking.signal }).catch(() => {});
      const request = await wire.next();
      asking.abort();
      return () => wire.reply(request, vCard(blue));
    },
    'a request for an avatar that somebody still waits for': async (wire) => {
      wire.source.resolveAvatar({ jid: 'bo@example.org', signal }).catch(() => {});
      const request = await wire.next();
      serveVCards(wire, { 'bo@example.org': blue });
      return () => wire.reply(request, vCard(blue));
    },
    'a disk read before a request for a cid': (wire) => {
      wire.onSend = (request) => wire.reply(request, data(blue.cid, blue));
      wire.source.resolveCid({ cid: blue.cid, from: `${ADA}/a`, signal }).catch(() => {});
    },
    'a share': ({ source }) => void source.share(blue.blob).catch(() => {}),
  };
  for (const [name, start] of Object.entries(pendingWork)) {
    it(`leaves nothing of ${name}`, async () => {
      await visit();
      const cache = new ContentCache();
      const wire = connect({ persist: true, cache });
      await idle();
      const end = await start(wire);
      await wire.source.clear();
      end?.();
      await idle();
      expect(cache.stats.entries).to.equal(0);
      expect(wire.source.peekCid({ cid: blue.cid, from: `${ADA}/a` })).to.equal(undefined);
      expect([await keysIn('content'), await keysIn('notes')]).to.eql([[], []]);
    });
  }

  it('does not cache the result of an earlier disk read', async () => {
    await visit();
    const cache = new ContentCache();
    const { source } = connect({ persist: true, cache });
    const { get } = DiskCache.prototype;
    replace(DiskCache.prototype, 'get', async function (hash) {
      const entry = await get.call(this, hash);
      await source.clear();
      return entry;
    });
    const error = await rejection(source.resolveCid({ cid: red.cid, signal }));
    expect([error.code, cache.stats.entries]).to.eql(['not-found', 0]);
  });

  it('leaves nothing of a picture that is being published', async () => {
    const cache = new ContentCache();
    const { source } = connectAccount({ cache });
    const published = source.publishAvatar(red.blob);
    await source.clear();
    await published;
    expect(cache.stats.entries).to.equal(0);
  });

  const faults = {
    'refuses to empty a store': () =>
      replace(IDBObjectStore.prototype, 'clear', function () {
        this.transaction.abort();
      }),
    'does not answer': blockDatabase,
    'is of a later version': async () => {
      const request = indexedDB.open('xmpp-elements', 99);
      (await until(() => request.readyState === 'done' && request.result)).close();
    },
  };
  for (const [name, fault] of Object.entries(faults)) {
    it(`rejects where the database ${name}`, async () => {
      await visit();
      await fault();
      const clock = fakeTimeouts();
      const failure = rejection(connect({ persist: true }).source.clear());
      if (fault === blockDatabase) clock.tick(5000);
      expect(await failure).to.be.instanceOf(XmppError);
    });
  }

  it('resolves where there is no IndexedDB, with memory empty', async () => {
    replace(window, 'indexedDB', undefined);
    const { source } = connect({ persist: true });
    source.keepContent(vCard(red));
    await source.clear();
    expect(source.peekCid({ cid: red.cid })).to.equal(undefined);
  });

  it('empties a disk that could not be opened at first', async () => {
    await visit();
    replace(indexedDB, 'open', () => JSON.parse(''));
    const { source } = connect({ persist: true });
    await idle();
    delete indexedDB.open;
    await source.clear();
    expect(await keysIn('content')).to.eql([]);
  });
});

describe('the connection to the database', () => {
  beforeEach(deleteDatabase);

  it('is reopened after the database was deleted, and stores what shows', async () => {
    const wire = await visit();
    await deleteDatabase();
    serveVCards(wire, { 'bo@example.org': blue });
    wire.receive(presence('bo@example.org/a', blue.hash));
    await Promise.all([shows(avatar(wire), 'red'), shows(avatar(wire, 'bo@example.org'), 'blue')]);
    await idle();
    expect(await keysIn('content')).to.have.members([red.hash, blue.hash]);
    expect(await keysIn('notes')).to.have.length(2);
  });

  it('is closed by dispose, whenever that comes', async () => {
    const connections = openConnections();
    for (let n = 0; n < 20; n++) {
      const { source } = connect({ persist: true });
      for (let task = 0; task < n * (n % 2); task++) await nextTask();
      if (n % 3 === 0) void source.clear();
      source.dispose();
      if (n % 5 === 0) await source.clear();
    }
    await idle();
    await until(() => !connections.size);
  });

  it('writes what was waiting before it closes', async () => {
    const wire = connect({ persist: true });
    wire.receive(`<message from='${ADA}/a'>${data(blue.cid, blue)}</message>`);
    wire.source.dispose();
    await idle();
    await until(async () => (await keysIn('content')).includes(blue.hash));
  });
});

describe('a source that is given invalid arguments', () => {
  const unreadable = () =>
    Object.assign(new Blob(['x']), {
      arrayBuffer: () => Promise.reject(new DOMException('Gone', 'NotReadableError')),
      slice: unreadable,
    });
  const calls = {
    resolveAvatar: [[], [{ jid: '@', signal }]],
    resolveCid: [[], [{ signal }]],
    publishAvatar: [[red.blob, null], [unreadable()], [{ size: 1 }]],
    share: [[red.blob, null], [unreadable()], [{ size: 1 }]],
    send: [[], [7]],
    request: [[], ['<iq']],
  };
  for (const [method, all] of Object.entries(calls)) {
    it(`rejects ${method} with an XmppError`, async () => {
      const { source } = connectAccount();
      for (const args of all) {
        expect(await rejection(source[method](...args))).to.be.instanceOf(XmppError);
      }
    });
  }
});
