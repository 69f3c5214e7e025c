import { expect } from 'chai';
import { Lifetime } from '../../src/cache/lifetime.js';
import { idle } from '../helpers/wait.js';

describe('a lifetime', () => {
  it('drops what was tied to a span that has ended, and not what is tied to the next', () => {
    const lifetime = new Lifetime();
    const early = lifetime.guard((n) => n + 1);
    expect(early(1)).to.equal(2);
    lifetime.renew();
    expect([early(1), lifetime.guard((n) => n + 1)(1)]).to.eql([undefined, 2]);
  });

  it('ends with any outer one, timers and all, and does not end them', async () => {
    const outers = [new Lifetime(), new Lifetime()];
    const inner = new Lifetime(...outers);
    const calls = [];
    outers[0].after(0, () => calls.push('outer'));
    inner.after(0, () => calls.push('dropped'));
    outers[1].renew();
    inner.renew();
    inner.after(0, () => calls.push('inner'));
    await idle();
    expect(calls).to.eql(['outer', 'inner']);
  });
});
