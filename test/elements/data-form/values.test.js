import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import { control, data, exactValues, field, fill, focused, form } from '../../helpers/forms.js';
import { hidden, media, ocr, options, query, rule, says, submit } from '../../helpers/forms.js';
import { submitted, submittedRows, uri, values } from '../../helpers/forms.js';
import { mount, queryAll, reaches, record } from '../../helpers/page.js';
import { blue, red, shown } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

async function show(stanza, properties) {
  const wire = connect();
  const tag = mount('xmpp-data-form', { stanza, source: wire.source, ...properties });
  const events = record(tag, 'xmpp-submit');
  await reaches(tag, 'loaded');
  /** Submits, and returns the fields sent, or undefined if validation blocked them. */
  async function send(texts) {
    await submit(tag, texts);
    await tag.updateComplete;
    return events.length ? submittedRows(events.pop().detail.form) : undefined;
  }
  return { tag, wire, send };
}

/** A form whose one field is `a`. */
const showOne = (type, content, properties) => show(form(field('a', type, content)), properties);

const boxes = (tag) => queryAll(tag, '[type=checkbox]');
const labelOf = (box) => box.labels[0].textContent.trim();
const ticked = (tag) => queryAll(tag, 'input:checked').map(labelOf);
const toggle = (tag, label) =>
  boxes(tag)
    .find((box) => labelOf(box) === label)
    .click();
const picture = ({ cid }) => media(uri('image/png', `cid:${cid}`));

describe('<xmpp-data-form> with values that are not among a list’s options', () => {
  it('shows and keeps the role of a voice request (XEP-0045 §8.6)', async () => {
    const { tag, send } = await showOne('list-single', values('participant'));
    expect(control(tag, 'a').selectedOptions[0].text).to.equal('participant');
    expect(await send()).to.deep.equal([['a', 'participant']]);
    expect(await send({ a: '' })).to.deep.equal([['a']]);
  });

  it('checks their boxes, and keeps their order when another box is checked', async () => {
    const { tag, send } = await showOne(
      'list-multi',
      options('x', 'y', 'z') + values('z', 'v\nw', 'x', 'z', ' '),
    );
    expect(ticked(tag)).to.deep.equal(['X', 'Z', 'v\nw', '“ ”']);
    toggle(tag, 'Y');
    expect(await send()).to.deep.equal([['a', 'z', 'v\nw', 'x', 'z', ' ', 'y']]);
    toggle(tag, 'Z');
    expect(await send()).to.deep.equal([['a', 'v\nw', 'x', ' ', 'y']]);
  });

  it('uses the order of the options if the form’s values do (XEP-0004 §3.3)', async () => {
    const { tag, send } = await showOne('list-multi', options('x', 'y') + values('y', 'w'));
    toggle(tag, 'X');
    expect(await send()).to.deep.equal([['a', 'x', 'y', 'w']]);
  });

  it('refuses a form with too many of them to render', async () => {
    const many = values(...Array(5000).keys());
    const tag = mount('xmpp-data-form', { stanza: form(field('a', 'list-multi', many)) });
    await reaches(tag, 'error');
    expect(tag.error.code).to.equal('too-large');
    const { send } = await showOne('text-multi', values(...Array(1001).keys()));
    expect((await send())[0]).to.have.length(1002);
  });

  it('treats a lone empty value as no choice', async () => {
    const { tag, send } = await showOne('list-multi', `${options('x')}<value/>`);
    expect(boxes(tag).map(labelOf)).to.deep.equal(['X']);
    expect(await send()).to.deep.equal([['a', '']]);
    toggle(tag, 'X');
    expect(await send()).to.deep.equal([['a', 'x']]);
  });
});

describe('<xmpp-data-form> with more than a control can hold', () => {
  it('shows each value of a field with no type on its own line', async () => {
    const { tag, send } = await show(form(`<field var='a'>${values('x', ' y', 'x')}</field>`));
    expect(control(tag, 'a').value).to.equal('x\n y\nx');
    expect(await send()).to.deep.equal([['a', 'x', ' y', 'x']]);
    expect(await send({ a: 'x\n y\nx\nz\n' })).to.deep.equal([['a', 'x', ' y', 'x', 'z']]);
  });

  it('shows the line break in a single value, which stays one value', async () => {
    const { tag, send } = await showOne('text-single', exactValues('x\r\ny'));
    expect(control(tag, 'a').value).to.equal('x\ny');
    expect(await send({ a: 'x\nyz' })).to.deep.equal([['a', 'x\nyz']]);
  });

  it('keeps the extra values of a list-single until they are unchecked', async () => {
    const { tag, send } = await showOne('list-single', options('x', 'y') + values('x', 'y', 'w'));
    expect(ticked(tag)).to.deep.equal(['Y', 'w']);
    expect(await send({ a: '' })).to.deep.equal([['a', 'y', 'w']]);
    toggle(tag, 'Y');
    expect(await send({ a: 'x' })).to.deep.equal([['a', 'x', 'w']]);
  });

  it('masks the extra values of a password', async () => {
    const { tag, send } = await showOne('text-private', values('one', 'two'));
    expect(ticked(tag)).to.deep.equal(['••••••']);
    expect(await send({ a: 'new' })).to.deep.equal([['a', 'new', 'two']]);
  });

  it('shows all values beside a picture', async () => {
    const { tag } = await show(
      `<message from='a@example.org'>${form(field('a', '', picture(red) + values(1, 2)))}` +
        `${data(red)}</message>`,
    );
    await until(() => shown(tag) === 'red');
    expect(control(tag, 'a').value).to.equal('1\n2');
  });

  it('gives each field of a repeated var its own control', async () => {
    const { tag, send } = await show(
      form(hidden({ a: 1 }) + field('a', '', values(2)) + field('a', '', '<required/>')),
    );
    expect(await send()).to.equal(undefined);
    expect(focused()).to.equal(queryAll(tag, 'input')[1]);
    focused().value = '3';
    expect((await send()).join(' ')).to.equal('a,1 a,2 a,3');
  });
});

describe('<xmpp-data-form> with initial values that are invalid or not normalized', () => {
  it('leaves the other addresses alone when one is added', async () => {
    const { send } = await showOne('jid-multi', values('Ada@Example.org', 'bad@'));
    const own = 'Ada@Example.org\nbad@\n';
    expect(await send({ a: `${own}worse@` })).to.equal(undefined);
    expect(await send({ a: `${own}ada@example.org\n Bo@example.org` })).to.deep.equal([
      ['a', 'Ada@Example.org', 'bad@', 'bo@example.org'],
    ]);
  });

  it('checks a value only once it is changed (XEP-0122 §3.2)', async () => {
    const { send } = await showOne('', rule('int', `<range min='18'/>`) + values(' 7'));
    expect(await send()).to.deep.equal([['a', ' 7']]);
    expect(await send({ a: '8' })).to.equal(undefined);
  });

  it('counts a list’s values only if they are changed or empty (XEP-0122 §3.3)', async () => {
    const list = options('x', 'y') + rule('string', `<list-range min='2'/>`);
    const given = await showOne('list-multi', list + values('x'));
    expect(await given.send()).to.deep.equal([['a', 'x']]);
    for (const label of ['X', 'Y']) toggle(given.tag, label);
    expect(await given.send()).to.equal(undefined);
    expect(await (await showOne('list-multi', list)).send()).to.equal(undefined);
  });

  it('blocks an empty value where an answer is required', async () => {
    const required = await showOne('', '<required/><value/>');
    expect(await required.send()).to.equal(undefined);
    const puzzle = hidden({ FORM_TYPE: 'urn:xmpp:captcha' }) + field('qa', '', '<value/>');
    expect(await (await show(form(puzzle))).send()).to.equal(undefined);
  });

  it('answers a required boolean that has no value with false (XEP-0004 §3.3)', async () => {
    const { send } = await showOne('boolean', '<required/>');
    expect(await send()).to.deep.equal([['a', '0']]);
  });

  it('echoes plain fields exactly (XEP-0077 §3.1)', async () => {
    const plain =
      '<nick> A\tb </nick><address>1 Way\nTown</address><email>a</email><email>b</email>';
    const { wire, send } = await show(query(`${plain}<password>p\nw</password><key> k </key>`));
    await send();
    expect((await wire.next()).getChild('query').children.join('')).to.equal(
      `${plain}<password>p\nw</password><key> k </key>`,
    );
  });
});

describe('<xmpp-data-form> with values that a script, the host or an earlier form sets', () => {
  it('reads what a script sets with no event, even after a blocked submit', async () => {
    const { tag, send } = await show(
      form(field('a', '', values(1)) + ocr(red) + field('b', '', '<required/>')),
    );
    await until(() => control(tag, 'ocr'));
    control(tag, 'a').setAttribute('value', '2');
    expect(await send()).to.equal(undefined);
    control(tag, 'ocr').value = '3';
    expect(await send()).to.equal(undefined);
    control(tag, 'b').value = '4';
    expect((await send()).join(' ')).to.equal('a,2 ocr,3 b,4');
  });

  for (const type of ['text-single', 'jid-single', 'text-multi', 'list-single', 'list-multi']) {
    it(`sends the text that a ${type} is locked to, whatever was entered before`, async () => {
      const { tag, send } = await showOne(type, options('x') + values('x') + picture(red));
      await fill(tag, { a: '' });
      tag.locked = { a: 'Ada@Example.org' };
      await tag.updateComplete;
      const controls = queryAll(tag, 'input, select, textarea');
      expect(controls.every(({ readOnly, disabled }) => readOnly || disabled)).to.equal(true);
      expect(controls.at(-1).value).to.equal('Ada@Example.org');
      expect(await send({ a: 'x' })).to.deep.equal([['a', 'Ada@Example.org']]);
    });
  }

  it('carries only what the user changed into a renewed registration', async () => {
    const signUp = (image, n) =>
      query(
        form(
          hidden({ challenge: n }) +
            field('username', '', values('guest')) +
            field('cleared', '', values('x')) +
            field('token', '', values(`t${n}`)) +
            field('news', 'boolean', values('true')) +
            field('plan', 'list-single', options(`p${n}`, 'free') + values('free')) +
            ocr(image),
        ) + data(image),
      );
    const { tag, wire, send } = await show(
      `<iq type='result' from='example.org'>${signUp(red, 1)}</iq>`,
    );
    await send({ username: 'ada', cleared: '', plan: 'p1', ocr: 'x7' });
    wire.refuse(await wire.next(), 'not-allowed');
    wire.reply(await wire.next(), signUp(blue, 2));
    await until(() => shown(tag) === 'blue');
    await says(tag, 'error', 'wrong');
    await send({ ocr: 'y8' });
    expect(submitted((await wire.next()).getChild('query').getChild('x'))).to.deep.equal({
      challenge: ['2'],
      username: ['ada'],
      cleared: [],
      token: ['t2'],
      news: ['true'],
      plan: ['free'],
      ocr: ['y8'],
    });
  });
});
