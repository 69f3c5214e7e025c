import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import { control, field, fill, focused, form, options, rule } from '../../helpers/forms.js';
import { data, media, says, submit, submitted, uri, values } from '../../helpers/forms.js';
import { mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { blue, red, shown } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

async function show(content, type) {
  const wire = connect();
  const tag = mount('xmpp-data-form', { stanza: form(content, type), source: wire.source });
  const events = record(tag, 'xmpp-submit');
  await reaches(tag, 'loaded');
  /** Submits, and returns the values sent, or undefined if validation blocked them. */
  async function answer(texts) {
    await submit(tag, texts);
    await tag.updateComplete;
    return events.length ? submitted(events.pop().detail.form) : undefined;
  }
  return { tag, wire, answer };
}

const texts = (tag, selector) => queryAll(tag, selector).map((node) => node.textContent.trim());

const EVERY_TYPE = [
  field('FORM_TYPE', 'hidden', values('urn:example', ' two ')),
  `<field type='fixed'>${values('A caption')}</field>`,
  field('line', 'unheard-of'),
  field('secret', 'text-private'),
  field('lines', 'text-multi', values('a', '', 'b')),
  field('yes', 'boolean', values('true')),
  field('no', 'boolean'),
  field('one', 'list-single', options('x', 'y') + values('y')),
  field('some', 'list-multi', options('x', 'y', 'z') + values('z', 'w', 'x')),
  field('jid', 'jid-single'),
  field('jids', 'jid-multi'),
].join('');

describe('<xmpp-data-form>', () => {
  it('XEP-0004 §3–3.2: shows title, instructions and fields in order, as text', async () => {
    const { tag } = await show(`<title>&lt;b>Tea</title>
      <instructions>First</instructions><instructions>Second</instructions>
      ${field('b', '', '<desc>In cups</desc><required/>', 'Amount')}${field('a', '')}`);
    const all = texts(tag, '[part=title], [part=instructions], [part=label], .hint');
    expect(all).to.deep.equal(['<b>Tea', 'First', 'Second', 'Amount', 'In cups', 'a']);
    expect(control(tag, 'b').required).to.equal(true);
    expect(control(tag, 'b').labels[0].textContent).to.equal('Amount');
  });

  it('XEP-0004 §3.3: gives each type its control', async () => {
    const { tag } = await show(EVERY_TYPE);
    const names = ['FORM_TYPE', 'line', 'secret', 'lines', 'yes', 'one', 'some', 'jid', 'jids'];
    expect(names.map((name) => control(tag, name)?.type).join()).to.equal(
      ',text,password,textarea,checkbox,select-one,checkbox,text,textarea',
    );
    expect(texts(tag, '.fixed')).to.deep.equal(['A caption']);
  });

  it('XEP-0004 §3.2–3.6: sends hidden values as is, choices in order, JIDs once', async () => {
    const { answer, wire } = await show(EVERY_TYPE);
    const jids = 'Ada@example.org\n\n ada@example.org \nbo@example.org';
    expect(await answer({ secret: ' <&> ', jids })).to.deep.equal({
      FORM_TYPE: ['urn:example', ' two '],
      secret: [' <&> '],
      lines: ['a', '', 'b'],
      yes: ['true'],
      one: ['y'],
      some: ['z', 'w', 'x'],
      jids: ['ada@example.org', 'bo@example.org'],
    });
    expect(wire.sent).to.deep.equal([]);
  });

  it('XEP-0004 §3.2–3.6: sends a cleared field empty, and blocks invalid answers', async () => {
    const { tag, answer } = await show(
      field('old', '', values('x')) + field('name', '', '<required/>') + field('jid', 'jid-single'),
    );
    expect(await answer({ old: '', name: ' ', jid: 'a@' })).to.equal(undefined);
    expect(texts(tag, '[part=problem]')).to.have.length(2);
    expect(focused()).to.equal(control(tag, 'name'));
    expect(await answer({ name: 'Ada', jid: '' })).to.deep.equal({ old: [], name: ['Ada'] });
  });

  it('XEP-0004 §3.4: shows a result as values and a table, with nothing to submit', async () => {
    const columns = field('who', '', '', 'Who') + field('in', 'boolean', '', 'In');
    const { tag } = await show(
      `${field('pick', 'list-single', options('x') + values('x'))}<reported>${columns}</reported>
      <item>${field('in', '', values(1))}${field('who', '', values('Ada', 'Bo'))}</item>
      <item>${field('who', '', values('Cy'))}</item>`,
      'result',
    );
    expect(texts(tag, 'dd, th, td')).to.deep.equal(['X', 'Who', 'In', 'Ada\nBo', 'Yes', 'Cy', '']);
    expect(queryAll(tag, 'input, select, button')).to.be.empty;
  });

  it('XEP-0122 §3: shows a message beside a field until it is valid', async () => {
    const { tag, answer } = await show(field('age', '', rule('int', `<range min='18'/>`)));
    expect(await answer({ age: '17' })).to.equal(undefined);
    const problem = await says(tag, 'problem', 'at least 18');
    const input = control(tag, 'age');
    expect(input.nextElementSibling).to.equal(problem);
    expect(input.getAttribute('aria-describedby')).to.contain(problem.id);
    expect(input.ariaInvalid).to.equal('true');
    await fill(tag, { age: ' 18 ' });
    await until(() => !part(tag, 'problem'));
    expect(await answer()).to.deep.equal({ age: ['18'] });
  });

  it('XEP-0122 §3: lets an open list take other values, within its list-range', async () => {
    const { tag, answer } = await show(
      field('one', 'list-single', options('x') + rule('string', '<open/>')) +
        field(
          'some',
          'list-multi',
          options('x') + rule('string', `<open/><list-range min='2' max='2'/>`),
        ),
    );
    const [others] = queryAll(tag, 'textarea');
    control(tag, 'some').click();
    expect(await answer({ one: 'mine' })).to.equal(undefined);
    await says(tag, 'problem', 'at least 2');
    others.value = 'y\nz';
    expect(await answer()).to.equal(undefined);
    await says(tag, 'problem', 'at most 2');
    others.value = 'y';
    expect(await answer()).to.deep.equal({ one: ['mine'], some: ['x', 'y'] });
  });

  it('shows each caption with its own picture', async () => {
    const caption = ({ cid }) =>
      `<field type='fixed'>${media(uri('image/png', `cid:${cid}`))}</field>`;
    const content = form(caption(red) + caption(blue)) + data(red) + data(blue);
    const cacheable = content.replaceAll("age='0'", "age='60'");
    const stanza = `<message from='a@example.org'>${cacheable}</message>`;
    const tag = mount('xmpp-data-form', { stanza, source: connect().source });
    await until(() => queryAll(tag, 'xmpp-media-field').map(shown).join() === 'red,blue');
  });

  it('keeps repeated lines in a text-multi that has a datatype', async () => {
    const { answer } = await show(field('n', 'text-multi', rule('int')));
    expect(await answer({ n: '1\n1\n' })).to.deep.equal({ n: ['1', '1'] });
  });

  it('accepts fields that are named like the members of a <form>', async () => {
    const names = ['remove', 'insertBefore', 'nextSibling', 'elements', 'submit', '__proto__'];
    const { tag, answer } = await show(names.map((name) => field(name, '', values(1))).join(''));
    expect(Object.keys(await answer())).to.deep.equal(names);
    tag.stanza = form(`<title>Next</title>${field('a', '')}`);
    await says(tag, 'title', 'Next');
    tag.stanza = undefined;
    await reaches(tag, 'idle');
    expect(queryAll(tag, 'input')).to.be.empty;
  });

  it('reports an error for a stanza with no form, and for a table that is too large', async () => {
    const columns = Array.from({ length: 400 }, (_, index) => field(`c${index}`, '')).join('');
    const table = form(`<reported>${columns}</reported>${'<item/>'.repeat(400)}`, 'result');
    for (const [stanza, code] of [
      ['<message/>', 'invalid'],
      [table, 'too-large'],
    ]) {
      const tag = mount('xmpp-data-form', { stanza });
      const errors = record(tag, 'xmpp-error');
      await until(() => part(tag, 'error'));
      expect([tag.state, errors[0].detail.error.code]).to.deep.equal(['error', code]);
    }
  });
});
