import { expect } from 'chai';
import { Lru } from '../../src/cache/lru.js';

describe('Lru', () => {
  it('holds fewer entries where their keys are long', () => {
    const list = new Lru(100);
    for (let i = 0; i < 100; i++) list.set(`${i}`.padEnd(2400), true);
    expect(list.size).to.equal(10);
  });
});
