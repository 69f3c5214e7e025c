import { expect } from 'chai';
import '../../../src/elements/command/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { control, field, fill, focused, form, says } from '../../helpers/forms.js';
import { submitted, values } from '../../helpers/forms.js';
import { handlerFor } from '../../helpers/handler.js';
import { mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import { idle, until } from '../../helpers/wait.js';
import { connect, errorXml, ME } from '../../helpers/wire.js';
import { sendKeys } from '../../support/commands.js';

const NS = 'http://jabber.org/protocol/commands';
const GATE = 'gate.example.org';
const ASK_CODE = form(field('code', 'text-single', '<required/>', 'Code'));

const item = (node, jid = GATE) => `<item jid='${jid}' node='${node}' name='Run ${node}'/>`;
const list = (items) => `<query xmlns='http://jabber.org/protocol/disco#items'>${items}</query>`;
const step = (content, status = 'executing') =>
  `<command xmlns='${NS}' node='pair' sessionid='s1' status='${status}'>${content}</command>`;
const textsOf = (tag, name) =>
  queryAll(tag, `[part~=${name}]`).map(({ textContent }) => textContent.trim());
const press = async (tag, name) => (await until(() => part(tag, name))).click();

async function listed({ items = item('pair'), node, ...options } = {}) {
  const wire = connect(options);
  const tag = mount('xmpp-command', { source: wire.source, jid: GATE, node });
  wire.reply(await wire.next(), list(items));
  await until(() => tag.state !== 'loading' && !tag.isUpdatePending);
  return { tag, wire };
}

async function running(content, { status, ...options } = {}) {
  const { tag, wire } = await listed(options);
  const completions = record(tag, 'xmpp-complete');
  await press(tag, 'command');
  wire.reply(await wire.next(), step(content, status));
  await idle();
  return { tag, wire, completions };
}

describe('<xmpp-command>', () => {
  it("lists only the responder's own commands, and executes none", async () => {
    const { tag, wire } = await listed({
      items: item('a') + item('b', 'evil.example') + item('c'),
    });
    await idle();
    expect(textsOf(tag, 'command')).to.eql(['Run a', 'Run c']);
    expect(wire.sent.map(({ attrs }) => attrs.type)).to.eql(['get']);
  });

  it('offers one node alone, listed or not', async () => {
    for (const [node, label] of [
      ['a', 'Run a'],
      ['hidden', 'hidden'],
    ]) {
      const { tag } = await listed({ items: item('a') + item('c'), node });
      expect(textsOf(tag, 'command')).to.eql([label]);
    }
  });

  it('says that there are none, and offers to ask again after a failure', async () => {
    const wire = connect();
    const tag = mount('xmpp-command', { source: wire.source, jid: GATE });
    wire.refuse(await wire.next(), 'remote-server-not-found');
    await says(tag, 'error', 'cannot be reached');
    await press(tag, 'retry');
    wire.reply(await wire.next(), list(''));
    await says(tag, 'status', 'no commands');
    expect(tag.matches(':state(empty)')).to.equal(true);
  });

  it('sends the form with the action that was pressed, and none on the way back', async () => {
    const actions = `<actions execute='next'><prev/><next/><complete/></actions>`;
    const { tag, wire, completions } = await running(actions + ASK_CODE);
    tag.lang = 'de';
    await press(tag, 'next');
    await says(tag, 'problem', '');
    await press(tag, 'prev');
    const back = await wire.next();
    expect(back.attrs['xml:lang']).to.equal('de');
    expect(back.getChild('command').attrs).to.include({ action: 'prev', sessionid: 's1' });
    expect(back.getChild('command').children).to.eql([]);

    wire.reply(back, step(actions + ASK_CODE));
    await idle();
    await fill(tag, { code: '4711' });
    await press(tag, 'complete');
    await press(tag, 'complete');
    const last = await wire.next();
    expect(last.getChild('command').attrs).to.include({ action: 'complete', node: 'pair' });
    expect(submitted(last.getChild('command').getChild('x'))).to.eql({ code: ['4711'] });
    wire.reply(last, step('', 'completed'));
    await says(tag, 'status', 'Done');
    const { node, result } = (await until(() => completions[0])).detail;
    expect([node, result.name, wire.sent.length]).to.eql(['pair', 'command', 4]);
  });

  for (const [actions, expected] of [
    ['', 'complete'],
    ['<actions><complete/></actions>', 'complete'],
    [`<actions execute='complete'><next/></actions>`, 'next'],
    [`<actions execute='next'><next/><complete/></actions>`, 'next'],
  ]) {
    it(`takes Enter for ${expected} with ${actions || 'no actions'}`, async () => {
      const { tag, wire } = await running(actions + ASK_CODE);
      control(tag, 'code').focus();
      await sendKeys({ type: '1' });
      await sendKeys({ press: 'Enter' });
      expect((await wire.next()).getChild('command').attrs.action).to.equal(expected);
    });
  }

  it('submits a form that has no fields', async () => {
    const { tag, wire } = await running(form(''));
    await press(tag, 'complete');
    expect((await wire.next()).getChild('command').getChild('x').attrs.type).to.equal('submit');
  });

  it("shows all notes, a link and a finished command's form as a result", async () => {
    const notes = `<note type='error'>It failed.</note><note>Sorry.</note>`;
    const link = `<x xmlns='jabber:x:oob'><url>https://example.org/help</url></x>`;
    const result = form(field('uri', 'text-single', values('xmpp:a@b?roster')));
    const { tag } = await running(result + notes + link, { status: 'completed' });
    expect(textsOf(tag, 'note')).to.eql(['It failed.', 'Sorry.']);
    expect([tag.state, queryAll(tag, 'input')]).to.eql(['completed', []]);
    expect(queryAll(tag, 'a').map(({ href }) => href)).to.include('https://example.org/help');
    await press(tag, 'close');
    await until(() => part(tag, 'command'));
  });

  it('keeps what was typed after a refusal, and lets the user send it again', async () => {
    const { tag, wire } = await running(ASK_CODE);
    await fill(tag, { code: '47' });
    await press(tag, 'complete');
    wire.refuse(await wire.next(), 'bad-request');
    await says(tag, 'error', 'Check what you entered');
    expect(control(tag, 'code').value).to.equal('47');
    await press(tag, 'complete');
    await wire.next();
  });

  it('says that a session has expired, and sends no more of it', async () => {
    const { tag, wire } = await running('');
    await press(tag, 'complete');
    const error = errorXml('not-allowed').replace('</e', `<session-expired xmlns='${NS}'/></e`);
    wire.receive(
      `<iq type='error' from='${GATE}' id='${(await wire.next()).attrs.id}'>${error}</iq>`,
    );
    await says(tag, 'error', 'expired');
    await press(tag, 'complete');
    await idle();
    expect(wire.sent).to.have.length(3);
  });

  for (const [timeout, ms] of [
    [undefined, 90_000],
    [5000, 5000],
  ]) {
    it(`waits ${ms} ms for a step, and never sends it again`, async () => {
      const { tag, wire } = await running('', { timeout });
      const clock = fakeTimeouts();
      await press(tag, 'complete');
      await clock.advance(ms - 1);
      expect(tag.state).to.equal('submitting');
      await clock.advance(1);
      await says(tag, 'error', 'not known whether');
      await press(tag, 'complete');
      await idle();
      expect(wire.sent).to.have.length(3);
    });
  }

  it('takes the answer that comes after a resumption', async () => {
    const { tag, wire } = await running('');
    await press(tag, 'complete');
    const request = await wire.next();
    wire.listener.offline();
    await idle();
    wire.listener.online(ME, true);
    wire.reply(request, step('', 'completed'));
    await reaches(tag, 'completed');
    expect(wire.sent).to.have.length(3);
  });

  it('cancels an open session when it is removed, and not when it is moved', async () => {
    const { tag, wire } = await running(ASK_CODE);
    document.body.prepend(tag);
    await idle();
    expect(wire.sent).to.have.length(2);
    tag.remove();
    const { attrs, children } = (await wire.next()).getChild('command');
    expect([attrs.action, attrs.sessionid, children]).to.eql(['cancel', 's1', []]);
  });

  it('cancels a session that begins after the user has given up, and none that has ended', async () => {
    for (const [status, count] of [
      ['executing', 3],
      ['completed', 2],
    ]) {
      const { tag, wire } = await listed();
      await press(tag, 'command');
      await press(tag, 'cancel');
      wire.reply(await wire.next(), step('', status));
      await idle();
      expect([tag.state, wire.sent.length]).to.eql(['loaded', count]);
    }
  });

  it('keeps the focus from the list to the result and back', async () => {
    const { tag, wire } = await listed();
    part(tag, 'command').focus();
    await sendKeys({ press: 'Enter' });
    wire.reply(await wire.next(), step(ASK_CODE));
    await until(() => focused() === control(tag, 'code'));
    await sendKeys({ type: '1' });
    await sendKeys({ press: 'Enter' });
    wire.reply(await wire.next(), step('', 'completed'));
    await until(() => tag.state === 'completed' && focused() === part(tag, 'name'));
    await sendKeys({ press: 'Tab' });
    await sendKeys({ press: 'Enter' });
    await until(() => focused() === part(tag, 'command'));
  });

  it("opens from a link, and ignores the link's action", async () => {
    const { tag, wire, done } = await handlerFor(`xmpp:${GATE}?command;node=pair;action=execute`);
    wire.reply(await wire.next(), list(item('pair') + item('other')));
    await idle();
    expect([textsOf(tag, 'command'), wire.sent.length]).to.eql([['Run pair'], 1]);
    await press(tag, 'command');
    wire.reply(await wire.next(), step('<note>Paired.</note>', 'completed'));
    expect(await done()).to.include({ action: 'command', jid: GATE });
    await says(tag, 'note', 'Paired.');
  });
});
