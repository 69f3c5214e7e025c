import { expect } from 'chai';
import fc from 'fast-check';
import '../../../src/elements/data-form/index.js';
import { exactValues, form, media, rule, submittedRows, uri } from '../../helpers/forms.js';
import { mount, part, queryAll, record } from '../../helpers/page.js';
import { connect } from '../../helpers/wire.js';

const RUN_OPTIONS = { seed: 4, numRuns: 200 };

const text = fc.oneof(
  fc.constantFrom('', ' ', 'a', 'b', ' a ', '0', '1', 'true', 'false', '007', 'a\nb', '\r\n'),
  fc.constantFrom('Ada@Example.ORG', 'ada@example.org.', 'a@', 'https://example.org/a b'),
  fc.string({ unit: fc.constantFrom(...'aB1 \t\n\r<&"\u00a0\u0301\u2028😀'), maxLength: 5 }),
);

const anyField = fc
  .record({
    name: fc.constantFrom(...'abcdef', 'username', 'ocr', 'SHA-256', 'captcha-fallback-url'),
    type: fc.constantFrom(
      ...['', 'unheard-of', 'hidden', 'fixed', 'boolean', 'text-private'],
      ...['text', 'list', 'jid'].flatMap((kind) => [`${kind}-single`, `${kind}-multi`]),
    ),
    values: fc.oneof(fc.array(text, { maxLength: 1 }), fc.array(text, { maxLength: 4 })),
    options: fc.array(text, { maxLength: 3 }),
    rules: fc.constantFrom(
      ...['', '', rule('string', '<open/>'), rule('date')],
      rule('int', `<range min='5' max='9'/>`),
      rule('string', '<regex>[0-9]+</regex>'),
      rule('string', `<list-range max='1'/>`),
    ),
    hasMedia: fc.nat(3).map((n) => n === 3),
    isRequired: fc.boolean(),
  })
  // An empty required field would block the submit.
  .map((field) => ({ ...field, isRequired: field.isRequired && !!field.values.join('').trim() }));

const anyFields = fc.array(anyField, { minLength: 1, maxLength: 6 });

const asXml = ({ name, type, values, options, rules, hasMedia, isRequired }) =>
  `<field var='${name}' ${type && `type='${type}'`}>
    ${isRequired ? '<required/>' : ''}${rules}${exactValues(...values)}
    ${options.map((option) => `<option>${exactValues(option)}</option>`).join('')}
    ${hasMedia ? media(uri('image/png', 'https://example.org/a.png')) : ''}
  </field>`;

/** The rows that an untouched form submits: no fixed fields, and no visible ones without values. */
const unchangedRows = (fields) =>
  fields
    .filter(({ type, values }) => type === 'hidden' || (type !== 'fixed' && values.length))
    .map(({ name, values }) => [name, ...values]);

/** Changes a control, and returns the function that changes it back. */
function change(control) {
  const property = { checkbox: 'checked', 'select-one': 'selectedIndex' }[control.type] ?? 'value';
  const set = (value) => {
    control[property] = value;
    control.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  };
  const old = control[property];
  if (property === 'checked') set(!old);
  else set(property === 'value' ? `${old}7` : (old + 1) % control.length);
  return () => set(old);
}

describe('<xmpp-data-form> with any form', function () {
  this.timeout(60_000);
  let tag, events;

  beforeEach(() => {
    tag = mount('xmpp-data-form', { source: connect().source });
    events = record(tag, 'xmpp-submit');
  });

  /** Resolves to the controls. */
  async function show(fields) {
    tag.stanza = undefined;
    await tag.updateComplete;
    tag.stanza = form(fields.map(asXml).join(''));
    await tag.updateComplete;
    await Promise.all(queryAll(tag, 'xmpp-media-field').map((inner) => inner.updateComplete));
    return queryAll(tag, 'input, select, textarea');
  }

  function send() {
    part(tag, 'submit').click();
    return events.length ? submittedRows(events.pop().detail.form) : 'held back';
  }

  const forAll = (...parts) => fc.assert(fc.asyncProperty(...parts), RUN_OPTIONS);

  it('sends every untouched value unchanged (XEP-0004 §3.3)', () =>
    forAll(anyFields, async (fields) => {
      await show(fields);
      expect(send()).to.deep.equal(unchangedRows(fields));
    }));

  it('sends every value unchanged after each control was changed and changed back', () =>
    forAll(anyFields, async (fields) => {
      for (const undo of (await show(fields)).map(change)) undo();
      expect(send()).to.deep.equal(unchangedRows(fields));
    }));

  it('leaves all other fields unchanged when one is edited', async () => {
    let changes = 0;
    await forAll(anyFields, anyField, fc.nat(), fc.nat(), async (others, field, place, pick) => {
      const one = { ...field, name: 'changed', rules: '', isRequired: false };
      const all = await show(others.toSpliced(place % (others.length + 1), 0, one));
      const controls = all.filter(({ name }) => name === one.name);
      fc.pre(controls.length > 0);
      const control = controls[pick % controls.length];
      if (one.type.startsWith('jid-')) control.value = 'new@example.org';
      else change(control);

      const rows = send();
      expect(rows).to.be.an('array');
      expect(rows.filter(([name]) => name !== one.name)).to.deep.equal(unchangedRows(others));
      const sent = rows.filter(([name]) => name === one.name);
      if (JSON.stringify(sent) !== JSON.stringify(unchangedRows([one]))) changes++;
    });
    // A list with a single choice cannot be changed, but nearly all else can.
    expect(changes).to.be.above(RUN_OPTIONS.numRuns * 0.9);
  });
});
