import { expect } from 'chai';
import '../../../src/elements/data-form/index.js';
import {
  challenge,
  control,
  data,
  field,
  fill,
  focused,
  form,
  hidden,
} from '../../helpers/forms.js';
import { ocr, query, ROOM, says, submit, submitted } from '../../helpers/forms.js';
import { mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { blue, capture, red, shown } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { sendKeys } from '../../support/commands.js';

async function show(stanza, options) {
  const wire = connect(options);
  const tag = mount('xmpp-data-form', { stanza, source: wire.source });
  await reaches(tag, 'loaded');
  return { tag, wire };
}

const answerIn = (iq) => submitted(iq.children[0].getChild('x'));
const result = (content) => `<iq type='result' from='example.org'>${query(content)}</iq>`;

const signUp = (picture, id, FORM_TYPE = 'jabber:iq:register') =>
  form(hidden({ FORM_TYPE, challenge: id }) + field('username', '') + ocr(picture)) + data(picture);

describe('<xmpp-data-form> with a CAPTCHA', () => {
  it('XEP-0158 §3.1.2: answers a real challenge with its hidden fields, on Enter', async () => {
    const { tag, wire } = await show(await capture('ejabberd-room-captcha-challenge'));
    await until(() => shown(tag));
    expect(part(tag, 'link').href).to.contain('/captcha/17696513040960113391');
    await fill(tag, { ocr: '123 ' });
    tag.focus();
    await sendKeys({ press: 'Enter' });
    const iq = await wire.next();
    expect(iq.attrs).to.include({ type: 'set', to: 'captcha@conference.localhost' });
    expect(iq.getChild('captcha', 'urn:xmpp:captcha').getChild('x').attrs.type).to.equal('submit');
    expect(answerIn(iq)).to.deep.equal({
      FORM_TYPE: ['urn:xmpp:captcha'],
      from: ['captcha@conference.localhost/Me'],
      challenge: ['17696513040960113391'],
      sid: ['join1'],
      ocr: ['123'],
    });
  });

  it('XEP-0158 §3.2: hides the proof of work, and requires enough answers', async () => {
    const puzzles = ['qa', 'picture_q', 'SHA-256'].map((name) => field(name, '')).join('');
    const { tag, wire } = await show(
      form(hidden({ FORM_TYPE: 'urn:xmpp:captcha', answers: 2 }) + puzzles),
    );
    expect(control(tag, 'SHA-256')).to.equal(undefined);
    await submit(tag, { qa: 'four' });
    await says(tag, 'problem', 'at least 2');
    await submit(tag, { picture_q: 'a cat' });
    expect(answerIn(await wire.next())).to.have.keys('FORM_TYPE', 'answers', 'qa', 'picture_q');
  });

  it('XEP-0158 §3.1.3–3.1.4: sends one answer for two clicks, and shows success', async () => {
    const { tag, wire } = await show(challenge(red));
    const events = record(tag, 'xmpp-submitted');
    await submit(tag);
    await says(tag, 'problem', 'Fill in');
    await submit(tag, { ocr: 'x7' });
    await submit(tag);
    wire.reply(await wire.next());
    await says(tag, 'status', 'accepted');
    expect([tag.state, wire.sent.length, events.length]).to.deep.equal(['submitted', 1, 1]);
    expect(part(tag, 'submit')).to.equal(undefined);
  });

  for (const [condition, words] of [
    ['not-acceptable', 'The answer was wrong.'],
    ['service-unavailable', 'The challenge has expired.'],
    ['not-allowed', 'wrong, or the challenge has expired'],
  ]) {
    it(`XEP-0158 §3.1.3–3.1.4: explains ${condition}`, async () => {
      const { tag, wire } = await show(challenge(red));
      const errors = record(tag, 'xmpp-error');
      await submit(tag, { ocr: 'x7' });
      wire.refuse(await wire.next(), condition);
      await says(tag, 'error', words);
      expect(errors.map(({ detail }) => detail.error.condition)).to.deep.equal([condition]);
    });
  }

  it('XEP-0158 §3.1.3–3.1.4: declines with an error that has the challenge’s id', async () => {
    const { tag, wire } = await show(challenge(red));
    part(tag, 'cancel').click();
    const message = await wire.next();
    expect(message.attrs).to.include({ type: 'error', to: ROOM, id: 'c1' });
    expect(message.getChild('error').attrs.type).to.equal('modify');
    expect(message.getChild('error').children[0].name).to.equal('not-acceptable');
    await reaches(tag, 'idle');
  });

  it('sends nothing if the host cancels', async () => {
    const { tag, wire } = await show(challenge(red));
    const events = record(tag, 'xmpp-submit');
    tag.addEventListener('xmpp-submit', (event) => event.preventDefault());
    await submit(tag, { ocr: 'x7' });
    await idle();
    expect(submitted(events[0].detail.form).ocr).to.deep.equal(['x7']);
    expect(wire.sent).to.deep.equal([]);
  });

  it('replaces the picture, the hidden fields and the answer when it gets a new form', async () => {
    const { tag, wire } = await show(challenge(red));
    await submit(tag, { ocr: 'x7' });
    const first = await wire.next();
    tag.stanza = challenge(blue, { id: 'c2' });
    await until(() => shown(tag) === 'blue');
    wire.refuse(first, 'not-acceptable');
    await idle();
    expect([control(tag, 'ocr').value, tag.state]).to.deep.equal(['', 'loaded']);
    await submit(tag, { ocr: 'y8' });
    expect(answerIn(await wire.next())).to.deep.include({ challenge: ['c2'], ocr: ['y8'] });
  });
});

describe('<xmpp-data-form> with a registration', () => {
  it('XEP-0077 §3.1: prefers the form to plain fields, and answers before sign-in', async () => {
    const text = await capture('ejabberd-register-captcha-form');
    const { tag, wire } = await show(text.replace('</query>', '<email/></query>'), {
      online: false,
    });
    expect(control(tag, 'email')).to.equal(undefined);
    await submit(tag, { username: 'ada', password: 'pw', ocr: '1' });
    const iq = await wire.next();
    expect(iq.getChild('query').children.map(({ name }) => name)).to.deep.equal(['x']);
    expect(answerIn(iq)).to.deep.include({ username: ['ada'], sid: ['q74'] });
    wire.reply(iq);
    await says(tag, 'status', 'You are registered');
  });

  it('XEP-0077 §3.1: shows instructions and a link where there are no fields', async () => {
    const oob = `<x xmlns='jabber:x:oob'><url>${location.origin}/join</url></x>`;
    const { tag } = await show(
      result(`<registered/><instructions>Use the web</instructions>${oob}`),
    );
    await says(tag, 'instructions', 'Use the web');
    expect(part(tag, 'link').href).to.equal(`${location.origin}/join`);
    expect(tag.shadowRoot.textContent).to.contain('already registered');
    expect(part(tag, 'submit')).to.equal(undefined);
  });

  it('XEP-0077 §3.1: requires all fields, echoes the key, and keeps refused input', async () => {
    const { tag, wire } = await show(result('<username/><password/><key>k1</key>'));
    const types = queryAll(tag, 'input').map(({ type }) => type);
    expect(types).to.deep.equal(['text', 'password']);
    await submit(tag, { username: 'ada' });
    await says(tag, 'problem', 'Fill in');
    await submit(tag, { password: 'pw' });
    const iq = await wire.next();
    expect(iq.getChild('query').children.join('')).to.equal(
      '<username>ada</username><password>pw</password><key>k1</key>',
    );
    wire.refuse(iq, 'conflict');
    await says(tag, 'error', 'name is taken');
    expect(control(tag, 'password').value).to.equal('pw');
  });

  it('XEP-0077 §3.2: never sends <remove/>, which would delete the account', async () => {
    const { tag, wire } = await show(result('<registered/><remove/><nick>Ada</nick>'));
    await submit(tag);
    expect((await wire.next()).getChild('query').children.join('')).to.equal('<nick>Ada</nick>');
  });

  it('registers with a form that has the FORM_TYPE of a CAPTCHA, and echoes that', async () => {
    const { tag, wire } = await show(result(signUp(red, 'c1', 'urn:xmpp:captcha')));
    await submit(tag, { ocr: 'x7' });
    const iq = await wire.next();
    expect(iq.children[0].attrs.xmlns).to.equal('jabber:iq:register');
    expect(answerIn(iq).FORM_TYPE).to.deep.equal(['urn:xmpp:captcha']);
  });

  it('fetches a new CAPTCHA after a refusal, and keeps the other answers', async () => {
    const { tag, wire } = await show(result(signUp(red, 'c1')));
    tag.focus();
    await submit(tag, { username: 'ada', ocr: 'x7' });
    wire.refuse(await wire.next(), 'not-allowed');
    wire.reply(await wire.next(), query(signUp(blue, 'c2')));
    await until(() => shown(tag) === 'blue');
    await says(tag, 'error', 'wrong');
    expect(control(tag, 'ocr').value).to.equal('');
    expect(focused()).to.equal(control(tag, 'ocr'));
    await submit(tag, { ocr: 'y8' });
    expect(answerIn(await wire.next())).to.deep.include({ challenge: ['c2'], username: ['ada'] });
  });
});

describe('<xmpp-data-form> once a registration is accepted', () => {
  it('hides the instructions', async () => {
    const fields = query('<instructions>Choose a name</instructions><username/>');
    const { tag, wire } = await show(`<iq type='result' from='gate.example'>${fields}</iq>`);
    await says(tag, 'instructions', 'Choose a name');
    await submit(tag, { username: 'ada' });
    wire.reply(await wire.next());
    await says(tag, 'status', 'registered');
    expect(part(tag, 'instructions')?.textContent).to.equal(undefined);
  });
});
