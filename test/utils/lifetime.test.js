import { expect } from 'chai';
import { after } from '../../src/utils/async.js';
import { Lifetime } from '../../src/utils/lifetime.js';
import { idle } from '../helpers/wait.js';

describe('a lifetime', () => {
  it('aborts the signal of the period that has ended, and not that of the next', () => {
    const lifetime = new Lifetime();
    const early = lifetime.signal;
    expect(early.aborted).to.equal(false);
    lifetime.restart();
    expect([early.aborted, lifetime.signal.aborted]).to.eql([true, false]);
  });

  it('ends with any parent, which stops its timers, and does not end its parents', async () => {
    const parents = [new Lifetime(), new Lifetime()];
    const child = new Lifetime(...parents);
    const calls = [];
    after(0, parents[0].signal, () => calls.push('parent'));
    after(0, child.signal, () => calls.push('dropped'));
    parents[1].restart();
    child.restart();
    after(0, child.signal, () => calls.push('child'));
    await idle();
    expect(calls).to.eql(['parent', 'child']);
  });
});
