import { expect } from 'chai';
import { Watchers } from '../../src/utils/watchers.js';

describe('watchers', () => {
  it('are not called once an earlier one has removed them', () => {
    const [watchers, called] = [new Watchers(), []];
    watchers.add('a', () => (called.push('first'), stop()));
    const stop = watchers.add('a', () => called.push('second'));
    watchers.notify('a');
    expect(called).to.eql(['first']);
  });
});
