import { expect } from 'chai';
import { click, emulateMedia, sendKeys } from './commands.js';
import { takeViolations } from './violations.js';

describe('the test page', () => {
  afterEach(() => document.querySelector('input')?.remove());

  it('blocks and reports what the policy forbids', async () => {
    const reported = new Promise((resolve) => {
      document.addEventListener('securitypolicyviolation', resolve, { once: true });
    });
    const style = document.head.appendChild(document.createElement('style'));
    style.textContent = 'body { color: red }';
    await reported;
    style.remove();
    expect((await takeViolations()).join()).to.contain('style-src');
  });

  it('requires Trusted Types', async function () {
    if (!window.trustedTypes) this.skip();
    expect(() => (document.createElement('p').innerHTML = '<b></b>')).to.throw(TypeError);
    expect((await takeViolations()).join()).to.contain('require-trusted-types-for');
  });

  it('gets a real mouse and keyboard', async () => {
    const input = document.body.appendChild(document.createElement('input'));
    await click(input);
    await sendKeys({ type: 'Ada!' });
    await sendKeys({ press: 'Backspace' });
    expect(input.value).to.equal('Ada');
    expect(input.matches(':focus')).to.equal(true);
  });

  it('gets animation frames and intersections', async () => {
    const input = document.body.appendChild(document.createElement('input'));
    await new Promise(requestAnimationFrame);
    const [entry] = await new Promise((done) => new IntersectionObserver(done).observe(input));
    expect(entry.isIntersecting).to.equal(true);
  });

  it('emulates media features', async function () {
    if (!(await emulateMedia({ 'forced-colors': 'active' }))) this.skip();
    expect(matchMedia('(forced-colors: active)').matches).to.equal(true);
    await emulateMedia();
    expect(matchMedia('(forced-colors: active)').matches).to.equal(false);
  });
});
