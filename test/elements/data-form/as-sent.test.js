import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import {
  control,
  field,
  form,
  query,
  says,
  submit,
  submitted,
  values,
} from '../../helpers/forms.js';
import { mount, queryAll, reaches, record } from '../../helpers/page.js';
import { connect } from '../../helpers/wire.js';

async function show(stanza) {
  const wire = connect();
  const tag = mount('xmpp-data-form', { stanza, source: wire.source });
  await reaches(tag, 'loaded');
  const texts = (selector) => queryAll(tag, selector).map((node) => node.textContent.trim());
  return { tag, wire, texts, events: record(tag, 'xmpp-submit') };
}

describe('<xmpp-data-form> with forms as servers send them', () => {
  it('shows a result’s field that has a label and no var', async () => {
    const { texts } = await show(
      form(`<field label='Uptime'>${values('3 days')}</field><field/>`, 'result'),
    );
    expect(texts('dt, dd')).to.deep.equal(['Uptime', '3 days']);
  });

  it('shows a field with no var as a caption, and never sends it', async () => {
    const nameless = (type) => `<field type='${type}' label='${type}'>${values('x')}</field>`;
    const { tag, texts, events } = await show(
      form(['text-single', 'fixed', 'text-private', 'hidden'].map(nameless).join('')),
    );
    expect(texts('.fixed')).to.deep.equal(['text-single\nx', 'fixed\nx', 'text-private']);
    await submit(tag);
    expect(submitted(events[0].detail.form)).to.deep.equal({});
  });

  for (const type of ['submit', 'result', 'form']) {
    it(`hides an untyped FORM_TYPE in a ${type}`, async () => {
      const { texts } = await show(
        form(`<field var='FORM_TYPE'>${values('urn:a')}</field>${field('a', '')}`, type),
      );
      expect(texts('[part=label]')).to.deep.equal(['a']);
    });
  }

  it('says that a form was cancelled (XEP-0004 §3.1)', async () => {
    const { texts } = await show(form(field('a', ''), 'cancel'));
    expect(texts('.notice, [part=field], button')).to.deep.equal(['The form was cancelled.']);
  });

  it('takes the columns from the items if there is no <reported>', async () => {
    const items = `<item>${field('a', '', values(1), 'A')}</item>
      <item>${field('b', 'boolean', values(1))}
        ${field('a', '', values(2))}${field('a', '', values(3))}</item>`;
    const { texts } = await show(form(items, 'result'));
    expect(texts('th, td')).to.deep.equal(['A', 'b', '1', '', '2\n3', 'Yes']);
  });

  it('finds a <reported> that comes after the items (XEP-0004 §3.4)', async () => {
    const item = `<item>${field('a', '', values(1))}${field('b', '', values(2))}</item>`;
    const { texts } = await show(
      form(`${item}<reported>${field('b', '', '', 'B')}</reported>`, 'result'),
    );
    expect(texts('th, td')).to.deep.equal(['B', '2']);
  });

  it('uses the text of an option without <value> as its value', async () => {
    const list = `<option label='None'/><option> x </option><option label='Why'>y</option>`;
    const { tag } = await show(form(field('a', 'list-single', list)));
    const found = [...control(tag, 'a').options].map(({ text, value }) => `${text}=${value}`);
    expect(found).to.deep.equal(['None=', 'x=x', 'Why=y']);
  });

  it('reads types and booleans in any letter case, and sends them unchanged', async () => {
    const fields = field('a', ' Boolean ', values(' True ')) + field('b', 'TEXT-PRIVATE');
    const { tag, events } = await show(form(fields, 'Form '));
    expect([control(tag, 'a').checked, control(tag, 'b').type]).to.deep.equal([true, 'password']);
    await submit(tag);
    expect(submitted(events[0].detail.form)).to.deep.equal({ a: [' True '] });
  });

  it('uses the desc in place of a missing label, and shows it once', async () => {
    const { texts } = await show(form(field('x#1', '', '<desc>Your town</desc>', ' ')));
    expect([texts('[part=label]'), texts('.hint')]).to.deep.equal([['Your town'], []]);
  });

  for (const [condition, type, words] of [
    ['resource-constraint', 'wait', 'asks you to wait'],
    ['policy-violation', 'wait', 'asks you to wait'],
    ['not-acceptable', 'wait', 'asks you to wait'],
    ['policy-violation', 'modify', 'against its rules'],
    ['service-unavailable', 'cancel', 'Registration is closed'],
    ['feature-not-implemented', 'cancel', 'Registration is closed'],
    ['jid-malformed', 'modify', 'That name cannot be used'],
  ]) {
    it(`explains a sign-up that is refused with ${condition}, of type ${type}`, async () => {
      const { tag, wire } = await show(query('<username/>'));
      await submit(tag, { username: 'ada' });
      wire.refuse(await wire.next(), condition, type);
      await says(tag, 'error', words);
    });
  }
});
