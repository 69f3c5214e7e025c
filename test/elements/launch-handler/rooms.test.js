import { expect } from 'chai';
import { challenge, control, focused, ROOM, says, submit, submitted } from '../../helpers/forms.js';
import { handlerFor } from '../../helpers/handler.js';
import { mount, part } from '../../helpers/page.js';
import { blue, red, shown } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';

const MUC = 'http://jabber.org/protocol/muc';

const presenceOf = (nick, ...codes) =>
  `<presence from='${ROOM}/${nick}'><x xmlns='${MUC}#user'>` +
  `${codes.map((code) => `<status code='${code}'/>`).join('')}</x></presence>`;

async function joining(query = 'join') {
  const handler = await handlerFor(`xmpp:${ROOM}?${query}`);
  await submit(handler.tag, { nick: 'Ada' });
  return { ...handler, join: await handler.wire.next() };
}

async function challenged() {
  const handler = await joining();
  handler.wire.receive(challenge(red, { sid: handler.join.attrs.id, about: `${ROOM}/Ada` }));
  await until(() => shown(handler.tag) === 'red');
  return handler;
}

describe('launching a room', () => {
  it('XEP-0081 §2.4: asks for a nick, and suggests the user’s name', async () => {
    const { tag, wire } = await handlerFor(`xmpp:${ROOM}?join`);
    expect(control(tag, 'nick').value).to.equal('me');
    await submit(tag, { nick: '  ' });
    await says(tag, 'error', 'nickname cannot be used');
    await submit(tag, { nick: 'Ada B' });
    const join = await wire.next();
    expect(join.attrs.to).to.equal(`${ROOM}/Ada B`);
    expect(join.getChild('x', MUC).children).to.be.empty;
  });

  it('XEP-0045 §7.2: sends the link’s password, and is done at the self-presence', async () => {
    const { wire, join, dialog, done, outcomes } = await joining('join;password=a%3Bb');
    expect(join.getChild('x', MUC).getChildText('password')).to.equal('a;b');
    expect(dialog.textContent).not.to.contain('a;b');
    wire.receive(presenceOf('Bo'));
    wire.receive(presenceOf('Ada', 110).replace('tea@', 'other@'));
    await idle();
    expect(outcomes).to.be.empty;
    wire.receive(presenceOf('Countess', 110, 210));
    expect((await done()).params.nick).to.equal('Countess');
  });

  it('XEP-0045 §10.1: unlocks a room that the join created', async () => {
    const { wire, done } = await joining();
    wire.receive(presenceOf('Ada', 110, 201));
    const iq = await wire.next();
    expect(iq.attrs).to.include({ type: 'set', to: ROOM });
    expect(iq.getChild('query', `${MUC}#owner`).getChild('x').attrs.type).to.equal('submit');
    wire.reply(iq);
    await done();
  });

  for (const [condition, words] of Object.entries({
    'not-authorized': 'password',
    forbidden: 'banned',
    'registration-required': 'members only',
    conflict: 'nickname is taken',
    'not-acceptable': 'reserved',
    'service-unavailable': 'full',
    'item-not-found': 'no such room',
    'not-allowed': 'may not create',
  })) {
    it(`XEP-0045 §7.2.17: explains ${condition}, and keeps the input for another try`, async () => {
      const { tag, wire, join, done } = await joining();
      wire.refuse(join, condition);
      await says(tag, 'error', words);
      await submit(tag, { password: 'key' });
      expect((await wire.next()).attrs.to).to.equal(`${ROOM}/Ada`);
      wire.receive(presenceOf('Ada', 110));
      await done();
    });
  }

  it('XEP-0045 §16.7: joins, then invites each guest', async () => {
    const { wire, dialog } = await joining(
      'invite;jid=bo@example.org;jid=cy@example.org;password=key',
    );
    expect(dialog.textContent).to.contain('bo@example.org, cy@example.org');
    wire.receive(presenceOf('Ada', 110));
    for (const guest of ['bo', 'cy']) {
      const message = await wire.next();
      expect(message.attrs.to).to.equal(ROOM);
      expect(message.getChild('x', `${MUC}#user`).children.join('')).to.equal(
        `<invite to="${guest}@example.org"/><password>key</password>`,
      );
    }
  });

  it('is not done when the invitation of any guest bounces', async () => {
    const { tag, wire, outcomes } = await joining('invite;jid=bo@example.org;jid=cy@example.org');
    wire.receive(presenceOf('Ada', 110));
    await wire.next();
    wire.refuse(await wire.next(), 'forbidden');
    await says(tag, 'error', 'refused');
    expect(outcomes).to.be.empty;
  });

  for (const query of ['invite', 'invite;jid=bo@example.org;jid=c%20y@example.org']) {
    it(`refuses ?${query}, which cannot reach every guest`, async () => {
      const { tag, errors } = await handlerFor(`xmpp:${ROOM}?${query}`);
      expect(errors[0].detail.error.code).to.equal('invalid');
      expect(part(tag, 'submit')).to.equal(undefined);
    });
  }

  it('leaves the room if a pending join is cancelled, but not a successful one', async () => {
    const cancelled = await joining();
    part(cancelled.tag, 'close').click();
    expect((await cancelled.wire.next()).attrs).to.include({
      type: 'unavailable',
      to: `${ROOM}/Ada`,
    });

    const { tag, wire } = await joining();
    wire.receive(presenceOf('Ada', 110));
    tag.close();
    await idle();
    expect(wire.sent).to.have.length(1);
  });

  async function launchWhileInRoom(query) {
    const handler = await handlerFor();
    handler.wire.listener.decorate(`<presence to='${ROOM}/Zorro'><x xmlns='${MUC}'/></presence>`);
    handler.wire.receive(presenceOf('Zorro', 110));
    await handler.tag.open(`xmpp:${ROOM}?${query}`);
    expect(control(handler.tag, 'nick')).to.include({ value: 'Zorro', readOnly: true });
    await submit(handler.tag);
    return { ...handler, ping: await handler.wire.next() };
  }

  it('does not join a room that the user is in, whichever nick the link suggests', async () => {
    const { wire, ping, done } = await launchWhileInRoom('join;nick=Other');
    wire.reply(ping);
    expect((await done()).params.nick).to.equal('Zorro');
    expect(wire.sent).to.eql([ping]);
  });

  it('rejoins under the same nick if the room no longer has the user', async () => {
    const { wire, ping } = await launchWhileInRoom('join');
    wire.refuse(ping, 'not-acceptable');
    expect((await wire.next()).attrs.to).to.equal(`${ROOM}/Zorro`);
  });
});

describe('launching a room that has a CAPTCHA', () => {
  it('shows the puzzle in place of the password, and joins at the second try', async () => {
    const { tag, wire, join, done } = await challenged();
    expect(focused()).to.equal(control(tag, 'ocr'));
    expect(control(tag, 'password').offsetParent).to.equal(null);
    await submit(tag, { ocr: 'wrong' });
    wire.refuse(await wire.next(), 'not-allowed');
    await says(tag, 'error', 'answer was wrong');
    expect(focused()).to.equal(control(tag, 'nick'));

    await submit(tag);
    // The room has not answered the first join yet, so it is asked whether that succeeded.
    wire.refuse(await wire.next(), 'not-acceptable');
    const sid = (await wire.next()).attrs.id;
    wire.refuse(join, 'not-authorized');
    wire.receive(challenge(blue, { sid, id: 'c2' }));
    await until(() => shown(tag) === 'blue');
    await submit(tag, { ocr: 'right' });
    const answer = await wire.next();
    const fields = submitted(answer.getChild('captcha').getChild('x'));
    expect(fields).to.deep.include({ sid: [sid], challenge: ['c2'], ocr: ['right'] });
    wire.receive(presenceOf('Ada', 110));
    wire.reply(answer);
    expect((await done()).action).to.equal('groupchat');
  });

  it('XEP-0158 §3.1.3: ignores a challenge that does not answer this join', async () => {
    const { tag, wire, join } = await joining();
    const sid = join.attrs.id;
    const others = [
      { sid: 'another' },
      { sid, from: `${ROOM}/Mallory` },
      { sid, from: 'mallory@example.org' },
      { sid, from: 'mallory@example.org', about: 'mallory@example.org' },
    ];
    for (const other of others) wire.receive(challenge(red, other));
    await idle();
    expect(control(tag, 'ocr')).to.equal(undefined);
    wire.receive(challenge(blue, { sid, from: 'rooms.example.org' }));
    await until(() => shown(tag) === 'blue');
  });

  it('reports a failed CAPTCHA if the join is refused while the puzzle shows', async () => {
    const { tag, wire, join } = await challenged();
    wire.refuse(join, 'not-authorized');
    await says(tag, 'error', 'too late');
  });

  it('reports a wrong password if the join is refused after the puzzle was solved', async () => {
    const { tag, wire, join } = await challenged();
    await submit(tag, { ocr: 'right' });
    wire.reply(await wire.next());
    await until(() => !control(tag, 'ocr'));
    wire.refuse(join, 'not-authorized');
    await says(tag, 'error', 'password');
  });

  it('sends no error to a room that the user has entered meanwhile', async () => {
    const { wire } = await handlerFor();
    const form = mount('xmpp-data-form', { source: wire.source, stanza: challenge(red) });
    wire.listener.decorate(`<presence to='${ROOM}/Ada'><x xmlns='${MUC}'/></presence>`);
    wire.receive(presenceOf('Ada', 110));
    (await until(() => part(form, 'cancel'))).click();
    await idle();
    expect([form.state, wire.sent]).to.eql(['idle', []]);
  });

  it('declines the puzzle on cancel, and shows the nick again', async () => {
    const { tag, wire } = await challenged();
    part(tag, 'cancel').click();
    expect((await wire.next()).attrs).to.include({ type: 'error', id: 'c1' });
    await until(() => control(tag, 'nick').offsetParent);
  });
});
