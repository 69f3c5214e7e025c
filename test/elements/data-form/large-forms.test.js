import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import { control, data, field, fill, form, media, options, rule } from '../../helpers/forms.js';
import { challenge, ROOM, submit, submitted, uri, values } from '../../helpers/forms.js';
import { isChallengeTo } from '../../../src/protocol/form/captcha.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { largeForms, ONE_TIMES } from '../../helpers/large-forms.js';
import { mount, part, record } from '../../helpers/page.js';
import { red, shown } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

async function show(stanza, name = 'xmpp-data-form', source = connect().source) {
  const tag = mount(name, { stanza, source, loading: 'eager' });
  await until(() => tag.state !== 'idle' && !tag.isUpdatePending);
  return tag;
}

const all = (tag, selector) => [...tag.shadowRoot.querySelectorAll(selector)];
const inside = (stanza) => stanza.replace(/^<x[^>]*>|<\/x>$/g, '');
const withInstructions = (text) => form(`<instructions>${text}</instructions>`);
const longOption = `<option label='${'a'.repeat(100_000)}'>${values(1)}</option>`;

describe('large forms', function () {
  this.timeout(30_000);

  const SELECTOR_BY_KIND = {
    fields: 'input',
    options: 'option:not([value=""])',
    checkboxes: 'input',
    instructions: '[part=instructions]',
    rows: 'tbody tr',
    columns: 'th',
    mediaFields: 'xmpp-media-field',
  };
  for (const [name, make] of Object.entries(largeForms)) {
    const n = ONE_TIMES[name] * 10;
    it(`shows ${n} ${name}`, async () => {
      const tag = await show(make(n));
      expect(tag.error?.message).to.equal(undefined);
      if (SELECTOR_BY_KIND[name]) expect(all(tag, SELECTOR_BY_KIND[name]).length).to.equal(n);
    });
  }

  const columns = inside(largeForms.fields(316));
  const REFUSED = {
    fields: largeForms.fields(501),
    options: largeForms.options(15_000),
    checkboxes: largeForms.checkboxes(5000),
    values: largeForms.values(6000),
    instructions: largeForms.instructions(2001),
    'media fields': largeForms.mediaFields(100),
    URIs: largeForms.uris(2000),
    'empty cells': form(`<reported>${columns}</reported>${'<item/>'.repeat(316)}`, 'result'),
    'columns that no <reported> names': form(
      `<item>${columns}</item>${'<item/>'.repeat(316)}`,
      'result',
    ),
    'elements around it': `<message>${'<a/>'.repeat(100_000)}${form('')}</message>`,
    characters: withInstructions('a'.repeat(250_000)),
    'line breaks': withInstructions('a\n'.repeat(6002)),
    'changes of direction': withInstructions('aא'.repeat(8000)),
    'changes of script': withInstructions('aб'.repeat(25_000)),
    'changes of font': withInstructions('мѬ'.repeat(16_000)),
    'characters behind a short label': form(
      field(
        'a',
        '',
        `<option label='a'>${values('aא'.repeat(8000))}</option>${values('aא'.repeat(8000))}`,
      ),
    ),
    'combining marks': withInstructions(`a${'\u0301'.repeat(10_000)}`),
    'copies of a label in a field': form(
      field('a', '', longOption + values(1).repeat(5000)),
      'result',
    ),
    'copies of a label in a column': form(
      `<reported>${field('a', '', longOption)}</reported>` +
        `${`<item>${field('a', '', values(1))}</item>`.repeat(5000)}`,
      'result',
    ),
    'things in all, though few enough of each': form(
      inside(largeForms.fields(300)) + inside(largeForms.checkboxes(3000)),
    ),
  };
  for (const [name, stanza] of Object.entries(REFUSED)) {
    it(`refuses too many ${name}`, async () => {
      const tag = await show(stanza);
      expect([tag.error?.code, all(tag, '*').length]).to.deep.equal(['too-large', 2]);
    });
  }

  it('applies the same limits in an <xmpp-media-field>', async () => {
    const picture = uri('image/png', 'https://example.org/a.png');
    for (const stanza of [
      largeForms.uris(2001),
      media(picture.repeat(2001)),
      form(field('a', 'hidden', media(picture) + '<value/>'.repeat(7000))),
      form(field('a', '', media(picture), 'aא'.repeat(8000))),
    ]) {
      const tag = await show(stanza, 'xmpp-media-field');
      expect(tag.error?.code).to.equal('too-large');
      expect(tag.shadowRoot.textContent.length).to.be.below(1000);
    }
  });

  it('ignores a challenge that is too large (XEP-0158 §3.1.3)', () => {
    const stanza = challenge(red).replace('</x>', `${inside(REFUSED.fields)}</x>`);
    expect(isChallengeTo(readStanza(stanza), 'j1', ROOM)).to.equal(false);
  });

  it('shows long terms of service and long search results in non-Latin scripts', async () => {
    const row = `<item>${field('a', '', values('عمر بن عبد العزيز الثاني'))}</item>`;
    for (const stanza of [
      withInstructions('Условия, 1. '.repeat(2500)),
      withInstructions('شروط '.repeat(1200)),
      form(row.repeat(3000), 'result'),
    ])
      expect((await show(stanza)).error?.message).to.equal(undefined);
  });

  it('makes at most 1,000 links in a form, and keeps the rest as text', async () => {
    const tag = await show(largeForms.links(3000));
    expect(all(tag, 'a').length).to.equal(1000);
    expect(tag.shadowRoot.textContent.match(/https:/g).length).to.equal(3000);
  });

  it('lines up the columns of a long table', async () => {
    const tag = await show(largeForms.rows(300));
    const edges = (selector) =>
      all(tag, selector)
        .slice(0, 5)
        .map((cell) => cell.getBoundingClientRect().x);
    expect(edges('td')).to.deep.equal(edges('th'));
    expect(new Set(edges('td')).size).to.equal(5);
  });

  it('sends what is chosen far down a long list', async () => {
    const tag = await show(
      form(inside(largeForms.checkboxes(1000)) + field('b', 'list-single', options('x', 'y'))),
    );
    const events = record(tag, 'xmpp-submit');
    all(tag, 'input').at(-1).click();
    await submit(tag, { b: 'y' });
    expect(submitted(events[0].detail.form)).to.deep.equal({ a: ['user999'], b: ['y'] });
  });

  it('shares one regex work limit between a submit and the keystrokes after it', async () => {
    const matching = (name, regex) => field(name, '', rule('string', `<regex>${regex}</regex>`));
    const tag = await show(form(matching('a', '(){9999999}') + matching('b', 'x')));
    await submit(tag, { b: 'y' });
    await until(() => part(tag, 'problem'));
    await fill(tag, { a: '1' });
    await until(() => !part(tag, 'problem'));
    control(tag, 'a').value = '';
    await submit(tag);
    await until(() => part(tag, 'problem'));
  });

  it('reads a forwarded stanza once for all its media fields', async () => {
    const picture = media(uri('image/png', `cid:${red.cid}`));
    const inner =
      `<message xmlns='jabber:client' from='a@example.org'>` +
      `${form(field('a', '', picture).repeat(5))}${data(red)}</message>`;
    const stanza =
      `<message><received xmlns='urn:xmpp:carbons:2'><forwarded xmlns='urn:xmpp:forward:0'>` +
      `${inner}</forwarded></received></message>`;
    const read = [];
    const tag = await show(stanza, 'xmpp-data-form', { keepContent: (tree) => read.push(tree) });
    await until(() => all(tag, 'xmpp-media-field').every((each) => shown(each) === 'red'));
    expect(read.length).to.equal(1);
  });
});
