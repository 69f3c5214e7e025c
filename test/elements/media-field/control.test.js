import { expect } from 'chai';
import '../../../src/elements/media-field/index.js';
import { challenge, exactValues, fill, focused } from '../../helpers/forms.js';
import { create, mount, part, record } from '../../helpers/page.js';
import { blue, red, shows } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { sendKeys } from '../../support/commands.js';

async function inForm(properties, ...others) {
  const tag = create('xmpp-media-field', { stanza: challenge(red), ...properties });
  const fieldset = create('fieldset', {}, tag);
  const form = mount('form', { onsubmit: (event) => event.preventDefault() }, fieldset, ...others);
  await shows(tag, 'red');
  return { tag, form, fieldset, entries: () => Object.fromEntries(new FormData(form)) };
}

const withValues = (...texts) =>
  challenge(red).replace('<required/>', `<required/>${exactValues(...texts)}`);

describe('<xmpp-media-field> in a <form>', () => {
  it('submits its answer under its name, by default the field’s var', async () => {
    const { tag, form, entries } = await inForm();
    await fill(tag, { ocr: 'x7' });
    expect([tag.form, tag.value, entries()]).to.deep.equal([form, 'x7', { ocr: 'x7' }]);
    Object.assign(tag, { name: 'answer', value: 'y8' });
    expect([part(tag, 'input').value, entries()]).to.deep.equal(['y8', { answer: 'y8' }]);
  });

  it('is invalid while a required answer is missing, or the host says so', async () => {
    const { tag, form } = await inForm();
    expect([form.checkValidity(), tag.validity.valueMissing]).to.deep.equal([false, true]);
    tag.value = 'x7';
    expect(form.checkValidity()).to.equal(true);
    tag.setCustomValidity('Look again.');
    expect([form.checkValidity(), tag.validationMessage]).to.deep.equal([false, 'Look again.']);
  });

  it('goes back to its value attribute on reset', async () => {
    const { tag, form, entries } = await inForm();
    await fill(tag, { ocr: 'x7' });
    form.reset();
    expect([part(tag, 'input').value, entries()]).to.deep.equal(['', { ocr: '' }]);
    tag.setAttribute('value', 'start');
    await fill(tag, { ocr: 'x7' });
    form.reset();
    expect(part(tag, 'input').value).to.equal('start');
  });

  it('is disabled by its attribute or its fieldset', async () => {
    const { tag, form, fieldset, entries } = await inForm();
    for (const cause of [tag, fieldset]) {
      cause.disabled = true;
      await until(() => part(tag, 'input').disabled);
      expect([entries(), form.checkValidity()]).to.deep.equal([{}, true]);
      cause.disabled = false;
      await until(() => !part(tag, 'input').disabled);
    }
  });

  it('submits on Enter through the default button, once it is valid', async () => {
    const button = create('button', { name: 'elements' });
    const { tag, form } = await inForm({}, create('button', { type: 'button' }), button);
    const [submits, inputs] = [record(form, 'submit'), record(form, 'input')];
    tag.focus();
    await sendKeys({ press: 'Enter' });
    expect(submits).to.have.length(0);
    await sendKeys({ type: 'x7' });
    await sendKeys({ press: 'Enter' });
    await until(() => submits.length);
    expect(submits.map(({ submitter }) => submitter)).to.deep.equal([button]);
    expect(inputs.map(({ target }) => target)).to.deep.equal([tag, tag]);
  });

  it('submits on Enter in a form with no button, and fires change', async () => {
    const { tag, form } = await inForm();
    const [submits, changes] = [record(form, 'submit'), record(form, 'change')];
    tag.focus();
    expect(focused()).to.equal(part(tag, 'input'));
    await sendKeys({ type: 'x7' });
    await sendKeys({ press: 'Enter' });
    await until(() => submits.length);
    part(tag, 'input').blur();
    await until(() => changes.length);
  });

  it('clears the answer for a new challenge, but not for an equal one', async () => {
    const { tag, entries } = await inForm({ value: 'x7' });
    tag.stanza = ` ${challenge(red)}`;
    await tag.updateComplete;
    expect(entries()).to.deep.equal({ ocr: 'x7' });
    tag.stanza = challenge(blue);
    await shows(tag, 'blue');
    expect([part(tag, 'input').value, entries()]).to.deep.equal(['', { ocr: '' }]);
  });

  it('submits the field’s value unchanged, even after it was edited and restored', async () => {
    const { tag, entries } = await inForm({ stanza: withValues(' a\r\nb\t') });
    const { value } = part(tag, 'input');
    expect([value, entries()]).to.deep.equal([' a b\t', { ocr: ' a\r\nb\t' }]);
    await fill(tag, { ocr: 'x' });
    await fill(tag, { ocr: value });
    expect(entries()).to.deep.equal({ ocr: ' a\r\nb\t' });
  });

  it('shows the field’s extra values, and submits them after the answer', async () => {
    const { tag, form } = await inForm({ stanza: withValues('', 'two', 'three') });
    expect(tag.shadowRoot.textContent).to.contain('two').and.contain('three');
    expect(new FormData(form).getAll('ocr')).to.deep.equal(['', 'two', 'three']);
    expect(form.checkValidity()).to.equal(true);
    await fill(tag, { ocr: 'one' });
    expect(new FormData(form).getAll('ocr')).to.deep.equal(['one', 'two', 'three']);
  });

  it('picks up text that is set on its input with no input event', async () => {
    const { tag, form, entries } = await inForm();
    const input = part(tag, 'input');
    input.value = 'x7';
    expect(tag.value).to.equal('x7');
    tag.problem = 'Look again.';
    await tag.updateComplete;
    expect([input.value, entries()]).to.deep.equal(['x7', { ocr: 'x7' }]);
    input.value = 'y8';
    input.dispatchEvent(new Event('change'));
    expect(entries()).to.deep.equal({ ocr: 'y8' });
    input.value = 'z9';
    form.reset();
    expect([input.value, entries()]).to.deep.equal(['', { ocr: '' }]);
  });
});
