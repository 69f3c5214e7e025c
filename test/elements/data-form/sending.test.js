import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import { XmppError } from '../../../src/error.js';
import { challenge, control, data, field, fill, focused, form } from '../../helpers/forms.js';
import { ocr, query, says, submit, submitted, values } from '../../helpers/forms.js';
import { create, mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { red } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const NAME = form(field('name', 'text-single', '<required/>'));

describe('a form that the host sends', () => {
  it('shows progress, the reason for a failure with what was typed, and success', async () => {
    const tag = mount('xmpp-data-form', { stanza: NAME });
    let work;
    tag.addEventListener('xmpp-submit', ({ detail }) => {
      detail.waitUntil(new Promise((resolve, reject) => (work = { resolve, reject })));
    });
    for (const [error, words] of [
      [new Error('The kettle is off.'), 'The kettle is off.'],
      [new XmppError('invalid', '', { condition: 'conflict', text: 'Taken' }), 'Taken'],
    ]) {
      await submit(tag, { name: 'Tea' });
      await reaches(tag, 'submitting');
      work.reject(error);
      await says(tag, 'error', words);
      expect([tag.state, control(tag, 'name').value]).to.eql(['error', 'Tea']);
    }
    part(tag, 'submit').focus();
    await submit(tag);
    work.resolve();
    await reaches(tag, 'submitted');
    expect(focused()).to.equal(part(tag, 'status'));
  });

  it("has the host's buttons in place of its own, which check and submit it", async () => {
    const button = create('button', { slot: 'actions' }, 'Save');
    const tag = mount('xmpp-data-form', { stanza: NAME }, button);
    const submits = record(tag, 'xmpp-submit');
    await reaches(tag, 'loaded');
    expect([part(tag, 'submit'), button.checkVisibility()]).to.eql([undefined, true]);
    tag.requestSubmit();
    expect([tag.reportValidity(), submits, focused()]).to.eql([false, [], control(tag, 'name')]);
    await fill(tag, { name: 'Tea' });
    expect(tag.reportValidity()).to.equal(true);
    tag.requestSubmit();
    expect(submitted(submits[0].detail.form)).to.eql({ name: ['Tea'] });
    button.remove();
    await until(() => part(tag, 'submit'));
  });

  it('shows as a result with readonly', async () => {
    const stanza = form(field('name', 'text-single', values('Tea')));
    const tag = mount('xmpp-data-form', { stanza, readonly: true });
    await says(tag, 'field', 'Tea');
    expect(queryAll(tag, 'input, button')).to.eql([]);
  });
});

describe('a form with no dead end', () => {
  for (const [name, stanza] of [
    ['name', NAME],
    ['ocr', challenge(red)],
  ]) {
    it(`drops the message of the field "${name}" once it is filled in`, async () => {
      const tag = mount('xmpp-data-form', { stanza });
      await until(() => control(tag, name));
      await submit(tag);
      await until(() => part(tag, 'problem'));
      await fill(tag, { [name]: 'Tea' });
      await until(() => !part(tag, 'problem'));
    });
  }

  it("tells a picture's error from its own", async () => {
    const wire = connect();
    const stanza = `<message from='gate.example.org'>${form(ocr({ cid: 'a@b' }))}</message>`;
    const tag = mount('xmpp-data-form', { source: wire.source, stanza });
    const [errors, loads] = [record(tag, 'xmpp-error'), record(tag, 'xmpp-load')];
    wire.refuse(await wire.next(), 'item-not-found');
    expect((await until(() => errors[0])).detail.element.localName).to.equal('xmpp-media-field');
    expect(loads[0].detail.element).to.equal(tag);

    part(tag, 'retry').focus();
    part(tag, 'retry').click();
    await until(() => !part(tag, 'retry'));
    expect(tag.matches(':focus-within')).to.equal(true);
  });

  it('ends an English sentence on its right, in a page that runs from right to left', async () => {
    const tag = mount('xmpp-data-form', { stanza: '<a/>', dir: 'rtl' });
    const text = [...(await says(tag, 'error', '.')).childNodes].findLast(({ data }) =>
      data.endsWith('.'),
    );
    const leftOf = (index) => {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + 1);
      return range.getBoundingClientRect().left;
    };
    expect(leftOf(text.length - 1)).to.be.above(leftOf(0));
  });

  it('keeps the CAPTCHA of a form that it refuses to send', async () => {
    const wire = connect();
    const stanza = `<iq type='result'>${query(form(field('username', '') + field('password', '') + ocr(red)) + data(red))}</iq>`;
    const tag = mount('xmpp-data-form', { source: wire.source, stanza });
    await submit(tag, { username: 'me', password: 'pw', ocr: 'x7' });
    await says(tag, 'error', 'Sign out');
    await idle();
    expect([wire.sent, control(tag, 'ocr').value]).to.eql([[], 'x7']);
  });

  it('says that a lost answer may have arrived, and takes its late reply', async () => {
    const wire = connect();
    const tag = mount('xmpp-data-form', { source: wire.source, stanza: challenge(red) });
    const accepted = record(tag, 'xmpp-submitted');
    await submit(tag, { ocr: 'x7' });
    const request = await wire.next();
    wire.listener.offline();
    await says(tag, 'error', 'not known whether');
    wire.listener.online(ME, true);
    await submit(tag);
    wire.reply(request);
    await reaches(tag, 'submitted');
    await idle();
    expect([wire.sent.length, accepted.length]).to.eql([1, 1]);
  });
});
