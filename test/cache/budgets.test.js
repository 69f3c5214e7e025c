import { expect } from 'chai';
import { sha1 } from '../../src/bytes/hash.js';
import { ContentCache } from '../../src/cache/content-cache.js';
import { DiskCache } from '../../src/cache/disk-cache.js';
import { ADA, avatar } from '../helpers/avatars.js';
import { deleteDatabase, done, keysIn, onDisk, visit } from '../helpers/disk.js';
import { cleanUp, replace } from '../helpers/page.js';
import { red, shows } from '../helpers/pictures.js';
import { idle } from '../helpers/wait.js';
import { connect } from '../helpers/wire.js';

const bytesOf = (size, seed) => new Uint8Array(size).fill(seed);

describe('the cache in memory', () => {
  it('gives files a budget of their own', async () => {
    const cache = new ContentCache({ maxBytes: 1000 });
    const hash = cache.put(bytesOf(900, 0));
    for (let i = 1; i < 9; i++)
      await cache.putChecked(sha1(bytesOf(400, i)), bytesOf(400, i), Infinity, true);
    expect([!!cache.get(hash), cache.stats.bytes]).to.eql([true, 1700]);
  });

  it('keeps its entries when one comes that is larger than its limit', () => {
    const cache = new ContentCache({ maxBytes: 1000 });
    cache.put(bytesOf(300, 0));
    cache.put(bytesOf(1001, 1));
    expect(cache.stats).to.include({ entries: 1, bytes: 300 });
  });
});

describe('the cache on disk', () => {
  beforeEach(deleteDatabase);

  async function open(maxBytes) {
    const disk = await DiskCache.open(maxBytes);
    cleanUp(() => disk.close());
    const put = (hash, isFile) => {
      disk.put(hash, { bytes: bytesOf(300), expires: Infinity, isFile });
      return disk.sweep();
    };
    return { disk, put };
  }

  /** As a browser does, it aborts a transaction that writes, until one has deleted something. */
  function fillDisk() {
    const { put, delete: remove } = IDBObjectStore.prototype;
    let isFull = true;
    replace(IDBObjectStore.prototype, 'delete', function (key) {
      this.transaction.addEventListener('complete', () => (isFull = false));
      return remove.call(this, key);
    });
    replace(IDBObjectStore.prototype, 'put', function (...args) {
      const { name, transaction } = this;
      const request = put.apply(this, args);
      if (!isFull || name !== 'content') return request;
      Object.defineProperty(transaction, 'error', {
        value: new DOMException('Full', 'QuotaExceededError'),
      });
      request.addEventListener('success', () => transaction.abort());
      return request;
    });
  }

  it('gives files a budget of their own', async () => {
    const { put } = await open(1000);
    for (const hash of ['a1', 'a2', 'a3']) await put(hash);
    for (let i = 1; i < 7; i++) await put(`f${i}`, true);
    expect(await keysIn('content')).to.eql(['a1', 'a2', 'a3', 'f5', 'f6']);
    expect(await onDisk(({ totals }) => done(totals.getAll()))).to.eql([600, 1500]);
  });

  it('makes room when the disk is full, files first, and writes again', async () => {
    const { put } = await open();
    for (const hash of ['a1', 'a2', 'a3']) await put(hash);
    await put('f1', true);
    fillDisk();
    await put('a4');
    expect(await keysIn('content')).to.eql(['a2', 'a3', 'a4']);
  });

  it('removes no avatar to make room for a file', async () => {
    const { disk, put } = await open();
    await put('a1');
    fillDisk();
    await put('f1', true);
    await disk.sweep();
    expect(await keysIn('content')).to.eql(['a1']);
  });

  it('opens again if its connection has died with no event', async () => {
    const [connections, { transaction }] = [new Set(), IDBDatabase.prototype];
    replace(IDBDatabase.prototype, 'transaction', function (...args) {
      connections.add(this);
      return transaction.apply(this, args);
    });
    const { disk, put } = await open();
    for (const db of connections) db.close();
    await put('a1');
    expect(await keysIn('content')).to.eql(['a1']);
    for (const db of connections) db.close();
    await disk.clear();
    expect(await keysIn('content')).to.eql([]);
  });

  it('shows the first picture without waiting for the notes of all the others', async () => {
    (await visit()).source.dispose();
    const note = { hash: red.hash, pep: false, checked: Date.now() };
    await onDisk(({ notes }) => {
      for (let i = 0; i < 250; i++) notes.put(note, ['me@example.org', `a${i}@example.org`]);
    });
    const { notes } = DiskCache.prototype;
    const gate = Promise.withResolvers();
    replace(DiskCache.prototype, 'notes', function (...args) {
      return gate.promise.then(() => notes.apply(this, args));
    });
    const wire = connect({ persist: true });
    await shows(avatar(wire, ADA), 'red');
    gate.resolve();
    await idle();
    expect([wire.source.peekAvatar({ jid: 'a99@example.org' }), wire.sent]).to.eql([red.bytes, []]);
  });
});
