import { expect } from 'chai';
import { ContentCache } from '../../src/source/index.js';
import { blue, red } from '../helpers/pictures.js';

const filled = (value, size) => new Uint8Array(size).fill(value);

describe('the cache in memory', () => {
  it('stores bytes only under a matching hash', async () => {
    const cache = new ContentCache();
    expect(await cache.putChecked(red.hash, blue.bytes)).to.equal(false);
    expect(cache.put(blue.bytes)).to.equal(blue.hash);
    expect([cache.get(red.hash), cache.get(blue.hash)]).to.eql([undefined, blue.bytes]);
  });

  it('stays within 32 MiB, and evicts the least recently used', () => {
    const cache = new ContentCache();
    const hashes = [];
    for (let i = 0; i < 200; i++) {
      hashes.push(cache.put(filled(i, 300_000)));
      cache.get(hashes[0]);
    }
    expect(cache.stats.bytes).to.be.within(31 << 20, 32 << 20);
    expect([0, 1, 199].map((i) => !!cache.get(hashes[i]))).to.eql([true, false, true]);
  });

  it('limits the number of tiny entries, which cost more than their bytes', () => {
    const cache = new ContentCache({ maxBytes: 2560 });
    for (let i = 0; i < 100; i++) cache.put(filled(i, 1));
    expect(cache.stats.entries).to.equal(10);
  });

  it('keeps the later of two expiry times', () => {
    const cache = new ContentCache();
    cache.put(red.bytes);
    cache.put(red.bytes, 0);
    cache.put(blue.bytes, 0);
    expect([cache.get(red.hash), cache.get(blue.hash)]).to.eql([red.bytes, undefined]);
  });
});
