import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import { control, field, fill, form, ocr, options, query } from '../../helpers/forms.js';
import { media, submit, submitted, values } from '../../helpers/forms.js';
import { create, mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { red } from '../../helpers/pictures.js';
import { until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { sendKeys } from '../../support/commands.js';

async function show(stanza) {
  const wire = connect();
  const tag = mount('xmpp-data-form', { stanza, source: wire.source });
  await reaches(tag, 'loaded');
  return { tag, wire, events: record(tag, 'xmpp-submit') };
}

describe('the field names in an <xmpp-data-form>', () => {
  const NAMES = ['parentElement', 'parentNode', 'getRootNode', 'host', '__proto__', '_$litPart$'];

  for (const type of ['boolean', 'text-single', 'text-multi', 'list-single', 'list-multi']) {
    it(`do not shadow a property of the <form>, for a ${type}`, async () => {
      const fields = NAMES.map((name) => field(name, type, options('1') + values(1)));
      const { tag, events } = await show(form(fields.join('')));
      const owners = () => NAMES.map((name) => !!control(tag, name).form);
      expect(owners()).to.not.include(true);
      await submit(tag);
      expect(Object.keys(submitted(events[0].detail.form))).to.deep.equal(NAMES);
      tag.remove();
      expect(owners()).to.not.include(true);
    });
  }

  it('put only credentials in the <form>, which submits for password managers', async () => {
    const { tag } = await show(query('<username/><password/><name/>'));
    const [owner] = queryAll(tag, 'form');
    const submits = record(owner, 'submit');
    await submit(tag, { username: 'ada', password: 'pw', name: 'Ada' });
    expect([...new FormData(owner).keys()]).to.deep.equal(['username', 'password']);
    expect(submits).to.have.length(1);
  });

  it('do not stop Enter from submitting once in an input, never in a textarea', async () => {
    const fields = [field('a', ''), field('username', ''), field('b', 'boolean'), ocr(red)];
    const { tag, events } = await show(form(fields.join('') + field('text', 'text-multi')));
    await fill(tag, { ocr: 'x7' });
    const counts = [];
    for (const name of ['a', 'username', 'b', 'ocr', 'text']) {
      control(tag, name).focus();
      await sendKeys({ press: 'Enter' });
      counts.push(events.length);
    }
    expect(counts).to.deep.equal([1, 2, 3, 4, 4]);
  });

  it('are sent back as elements only if they are valid XML names (XEP-0077 §3.1)', async () => {
    const { tag, wire } = await show(query(`<p:1 xmlns:p='jabber:iq:register'/><__proto__/>`));
    expect(queryAll(tag, 'input').map(({ name }) => name)).to.deep.equal(['__proto__']);
    await submit(tag, { ['__proto__']: 'x' });
    expect((await wire.next()).getChild('query').children.join('')).to.equal(
      '<__proto__>x</__proto__>',
    );
  });
});

describe('the sender’s var in the host’s <form>', () => {
  async function inForm(name, properties, ...others) {
    const stanza = form(field(name, '', values('theirs') + media('')));
    const tag = create('xmpp-media-field', { stanza, ...properties });
    const host = mount('form', {}, ...others, tag);
    await until(() => part(tag, 'input'));
    return { host, entries: () => [...new FormData(host)].map((entry) => entry.join('=')) };
  }

  it('names an entry in the FormData, and does not shadow a property of the form', async () => {
    const { host, entries } = await inForm('parentElement');
    expect([host.parentElement === document.body, entries()]).to.deep.equal([
      true,
      ['parentElement=theirs'],
    ]);
  });

  it('is dropped if another control has that name, even one that submits nothing', async () => {
    const ours = await inForm('to', {}, create('input', { name: 'to', value: 'ours' }));
    expect(ours.entries()).to.deep.equal(['to=ours']);
    const unticked = await inForm(
      'admin',
      {},
      create('input', { name: 'admin', type: 'checkbox' }),
    );
    expect(unticked.entries()).to.deep.equal([]);
  });

  it('is dropped when a control with that name is added later', async () => {
    const { host, entries } = await inForm('to');
    host.prepend(create('input', { name: 'to', value: 'ours' }));
    await until(() => entries().join() === 'to=ours');
  });

  it('is dropped if web servers give it a special meaning', async () => {
    for (const name of ['_method', '__proto__', 'user[admin]'])
      expect((await inForm(name)).entries(), name).to.deep.equal([]);
  });

  it('is always used if the host has set it as the var attribute', async () => {
    const { entries } = await inForm('_a', { var: '_a' }, create('input', { name: '_a' }));
    expect(entries()).to.deep.equal(['_a=', '_a=theirs']);
  });
});
