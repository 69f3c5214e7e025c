import { expect } from 'chai';
import { fakeTimeouts } from '../../helpers/clock.js';
import { control, data, field, form, hidden, ocr, query } from '../../helpers/forms.js';
import { says, submit, submitted } from '../../helpers/forms.js';
import { handlerFor } from '../../helpers/handler.js';
import { mount, part, queryAll } from '../../helpers/page.js';
import { red, shown } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { ME } from '../../helpers/wire.js';

const ADA = 'ada@example.org';
const inner = (element) => element.children.join('');

describe('launching a message', () => {
  it('XEP-0081 §2.1–2.2: sends a single message, then tells the host', async () => {
    const { tag, wire, dialog, done } = await handlerFor(`xmpp:${ADA}?message;subject=Old`);
    await submit(tag);
    await submit(tag, { subject: '', body: 'Tea & cake' });
    await submit(tag);
    expect(await done()).to.deep.equal({
      action: 'message',
      jid: ADA,
      params: { body: 'Tea & cake' },
    });
    expect(wire.sent).to.have.length(1);
    expect(wire.sent[0].attrs).to.include({ type: 'normal', to: ADA });
    expect(inner(wire.sent[0])).to.equal('<body>Tea &amp; cake</body>');
    expect(dialog.open).to.equal(false);
  });

  it('XEP-0081 §2.1–2.2: starts a chat', async () => {
    const { tag, wire } = await handlerFor(`<jabber><chat jid='${ADA}/desk'/></jabber>`);
    expect(control(tag, 'subject')).to.equal(undefined);
    await submit(tag, { body: 'Hi' });
    expect((await wire.next()).attrs).to.include({ type: 'chat', to: `${ADA}/desk` });
  });

  it('XEP-0147 §3: fills in the text of a link, and sends it only when confirmed', async () => {
    const { tag, wire } = await handlerFor(
      `xmpp:${ADA}?message;type=chat;subject=Tea;body=Hi%20there;thread=t1;id=m1;` +
        `from=boss@example.org`,
    );
    await idle();
    expect([control(tag, 'subject').value, control(tag, 'body').value]).to.deep.equal([
      'Tea',
      'Hi there',
    ]);
    expect(wire.sent).to.deep.equal([]);
    await submit(tag);
    const message = await wire.next();
    expect(message.attrs).to.include({ id: 'm1' }).and.not.to.have.property('from');
    expect(inner(message)).to.equal(
      '<subject>Tea</subject><body>Hi there</body><thread>t1</thread>',
    );
  });

  it('is not done until the server has the message', async () => {
    const { tag, wire, outcomes } = await handlerFor(`xmpp:${ADA}`, { timeout: 1000 });
    const clock = fakeTimeouts();
    wire.serve = undefined;
    await submit(tag, { body: 'Hi' });
    await clock.advance(1000);
    await says(tag, 'error', 'no answer');
    expect(outcomes).to.be.empty;
  });

  it('shows a bounce, and keeps the text for another try', async () => {
    const { tag, wire, errors, done } = await handlerFor(`xmpp:${ADA}`);
    wire.onSend = (message) => wire.refuse(message, 'remote-server-not-found');
    await submit(tag, { body: 'Hi' });
    await says(tag, 'error', 'cannot be reached');
    expect(errors[0].detail.error.condition).to.equal('remote-server-not-found');
    wire.onSend = undefined;
    await submit(tag);
    expect((await done()).params.body).to.equal('Hi');
  });
});

describe('launching a subscription', () => {
  it('XEP-0081 §2.3: sets the roster item, and subscribes once that is done', async () => {
    const { tag, wire, done } = await handlerFor(`xmpp:${ADA}/desk?roster;name=Ada`);
    await submit(tag, { group: ' Tea ' });
    const iq = await wire.next();
    expect(inner(iq.getChild('query', 'jabber:iq:roster'))).to.equal(
      `<item jid="${ADA}" name="Ada"><group>Tea</group></item>`,
    );
    await idle();
    expect(wire.sent).to.have.length(1);
    wire.reply(iq);
    expect((await wire.next()).attrs).to.include({ type: 'subscribe', to: ADA });
    await done();
  });

  const MUM =
    `<item jid='${ADA}' name=' Mum' subscription='from'><group>Family </group>` +
    `<group>Tea</group><x xmlns='urn:x'/></item>`;
  const valuesOf = (tag, name) => queryAll(tag, `[name=${name}]`).map(({ value }) => value);

  async function launchForKnownContact(query = 'subscribe') {
    const handler = await handlerFor(`xmpp:${ADA}?${query}`, { roster: MUM });
    await until(() => valuesOf(handler.tag, 'group').length === 3);
    return handler;
  }
  const itemIn = (iq) => inner(iq.getChild('query'));

  it("shows a contact's name and groups, and does not write them if untouched", async () => {
    const { tag, wire, done } = await launchForKnownContact('subscribe;name=Stranger;group=Tea');
    expect([valuesOf(tag, 'name'), valuesOf(tag, 'group')]).to.eql([
      [' Mum'],
      ['Family ', 'Tea', ''],
    ]);
    await submit(tag);
    await done();
    expect(wire.sent.map(({ attrs }) => attrs.type)).to.eql(['subscribe']);
  });

  it('applies only the user’s edits, to the roster item as it is at submit', async () => {
    const { tag, wire } = await launchForKnownContact('subscribe;group=New');
    queryAll(tag, '[name=group]')[1].value = '';
    wire.roster = MUM.replace(' Mum', 'Mother').replace('<x ', '<group>Late</group><x ');
    await submit(tag);
    expect(itemIn(await wire.next())).to.equal(
      `<item jid="${ADA}" name="Mother"><group>Family </group><group>Late</group>` +
        `<group>New</group><x xmlns="urn:x"/></item>`,
    );
  });

  it('keeps the existing name and groups if the user confirmed before signing in', async () => {
    const options = { roster: MUM, online: false };
    const { tag, wire } = await handlerFor(`xmpp:${ADA}?subscribe;name=Stranger`, options);
    await submit(tag, { group: 'New' });
    wire.listener.online(ME);
    expect(itemIn(await wire.next())).to.contain(
      'name=" Mum"><group>Family </group><group>Tea</group><group>New</group>',
    );
  });

  it('writes nothing where the roster cannot be read', async () => {
    const { tag, wire } = await launchForKnownContact();
    wire.serve = (iq) => !wire.refuse(iq, 'internal-server-error', 'wait');
    await submit(tag, { name: 'Ada' });
    await until(() => tag.error);
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0379 §3.4: adds an inviter with the token, without registering', async () => {
    const { tag, wire, dialog } = await handlerFor(`xmpp:${ADA}?roster;preauth=hush;ibr=y`);
    expect(dialog.textContent).not.to.contain('hush');
    await submit(tag);
    wire.reply(await wire.next());
    const presence = await wire.next();
    expect(presence.getChild('preauth', 'urn:xmpp:pars:0').attrs.token).to.equal('hush');
    expect(wire.sent.join()).not.to.contain('register');
  });

  it('does not subscribe when the roster set is refused or cut off', async () => {
    const { tag, wire } = await handlerFor(`xmpp:${ADA}?subscribe`);
    await submit(tag, { name: 'Ada' });
    wire.refuse(await wire.next(), 'not-allowed');
    await says(tag, 'error', 'The server refused');
    await submit(tag);
    await wire.next();
    wire.listener.offline();
    await says(tag, 'error', 'not known whether');
    expect(control(tag, 'name').value).to.equal('Ada');
    expect(wire.sent.map(({ name }) => name)).to.deep.equal(['iq', 'iq']);
  });

  for (const [who, roster, removals] of [
    ['takes a new address out of the roster again', '', 1],
    ['keeps a contact who was in the roster', MUM, 0],
  ]) {
    it(`${who}, if the request bounces`, async () => {
      const { tag, wire } = await handlerFor(`xmpp:${ADA}?subscribe`, { roster });
      wire.onSend = (sent) =>
        sent.is('iq') ? wire.reply(sent) : wire.refuse(sent, 'remote-server-not-found');
      await submit(tag);
      await until(() => tag.error);
      expect(wire.sent.filter((sent) => `${sent}`.includes('"remove"'))).to.have.length(removals);
    });
  }

  it('XEP-0147 §3: removes a contact, and unsubscribes', async () => {
    const { tag, wire, done } = await handlerFor(`xmpp:${ADA}?remove`);
    await submit(tag);
    const iq = await wire.next();
    expect(inner(iq.getChild('query'))).to.equal(`<item jid="${ADA}" subscription="remove"/>`);
    wire.reply(iq);
    await done();
    await tag.open(`xmpp:${ADA}?unsubscribe`);
    await submit(tag);
    expect((await wire.next()).attrs).to.include({ type: 'unsubscribe', to: ADA });
  });
});

describe('launching a registration', () => {
  const SERVICE = 'news.example.org';
  const PLAIN = query('<username/><password/>');

  async function handlerWithoutStream(uri) {
    const handler = await handlerFor(undefined, { online: false });
    handler.wire.serve = () => {
      throw new Error('There is no stream.');
    };
    await handler.tag.open(uri);
    await idle();
    return handler;
  }

  for (const [uri, jid] of [
    ['xmpp:example.org?register', 'example.org'],
    [`xmpp:${ADA}?register;preauth=t0`, ADA],
    [`xmpp:${ADA}?roster;preauth=t0;ibr=y`, 'example.org'],
  ]) {
    it(`asks for a stream to the server of ${uri}, and shows its form before sign-in`, async () => {
      const { tag, wire, connects, done } = await handlerWithoutStream(uri);
      expect(connects.map(({ detail }) => detail.server)).to.eql(['example.org']);
      wire.serve = (iq) => !wire.reply(iq, iq.attrs.type === 'get' ? PLAIN : '');
      wire.listener.paused();
      await submit(tag, { username: 'ada', password: 'pw' });
      expect(await done()).to.include({ action: 'register', jid });
      expect(connects).to.have.length(1);
    });
  }

  it('only adds the contact if a visitor with an invitation signs in instead', async () => {
    const { tag, wire } = await handlerWithoutStream(`xmpp:${ADA}?roster;preauth=t0;ibr=y`);
    wire.serve = undefined;
    wire.listener.online(ME);
    await until(() => control(tag, 'group'));
    await idle();
    expect(wire.sent.join()).not.to.match(/register|preauth/);
  });

  it('XEP-0081 §2.5: gets the fields after sign-in, and sets the answers', async () => {
    const { tag, wire, done } = await handlerWithoutStream(`xmpp:${SERVICE}?register`);
    expect(wire.sent).to.deep.equal([]);
    wire.serve = undefined;
    wire.listener.online(ME);
    const get = await wire.next();
    expect(get.attrs).to.include({ type: 'get', to: SERVICE });
    wire.reply(get, PLAIN);
    await submit(tag, { username: 'ada', password: 'pw' });
    wire.refuse(await wire.next(), 'conflict');
    await says(tag, 'error', 'name is taken');
    await submit(tag, { username: 'ada2' });
    const set = await wire.next();
    expect(set.attrs).to.include({ type: 'set', to: SERVICE });
    expect(inner(set.getChild('query'))).to.equal(
      '<username>ada2</username><password>pw</password>',
    );
    wire.reply(set);
    expect(await done()).to.deep.equal({ action: 'register', jid: SERVICE, params: {} });
  });

  it('XEP-0081 §2.5: offers a retry if the service is down, then shows its form', async () => {
    const { tag, wire, done } = await handlerFor(`xmpp:${SERVICE}?register`);
    wire.refuse(await wire.next(), 'service-unavailable');
    await says(tag, 'error', 'cannot be reached');
    await submit(tag);
    const fields = hidden({ challenge: 'c1' }) + field('nick', '') + ocr(red);
    wire.reply(await wire.next(), query(form(fields) + data(red)));
    await until(() => shown(tag) === 'red');
    expect(control(tag, 'nick').matches(':focus')).to.equal(true);
    await submit(tag, { nick: 'Ada', ocr: 'x7' });
    const set = await wire.next();
    expect(submitted(set.getChild('query').getChild('x'))).to.have.keys('challenge', 'nick', 'ocr');
    wire.reply(set);
    await done();
  });

  async function invited(uri = `xmpp:${ADA}?register;preauth=t0`) {
    const handler = await handlerFor(uri, { online: false });
    return { ...handler, preauth: await handler.wire.next() };
  }

  it('XEP-0445 §3–4: sends the token before sign-in, and uses the invited name', async () => {
    const { tag, wire, connects, done, preauth } = await invited();
    await says(tag, 'title', 'Register with example.org');
    expect([preauth.attrs.to, preauth.getChild('preauth').attrs.token]).to.deep.equal([
      'example.org',
      't0',
    ]);
    wire.reply(preauth);
    wire.reply(await wire.next(), PLAIN);
    await submit(tag, { password: 'pw' });
    expect(control(tag, 'username')).to.include({ value: 'ada', readOnly: true });
    const set = await wire.next();
    expect(set.getChild('query').getChildText('username')).to.equal('ada');
    wire.reply(set);
    await done();
    expect(connects).to.be.empty;
  });

  it('XEP-0445 §4: sends the token again on a new stream', async () => {
    const { tag, wire, preauth } = await invited();
    wire.reply(preauth);
    wire.reply(await wire.next(), PLAIN);
    await until(() => control(tag, 'password'));
    wire.listener.offline();
    await submit(tag, { password: 'pw' });
    expect((await wire.next()).getChild('preauth').attrs.token).to.equal('t0');
  });

  it('XEP-0445 §3–4: says that a token is bad, and asks for no password', async () => {
    const { tag, wire, errors, preauth } = await invited('xmpp:example.org?register;preauth=t0');
    wire.refuse(preauth, 'item-not-found');
    await says(tag, 'error', 'invitation is not valid');
    expect([wire.sent.length, errors.length]).to.deep.equal([1, 1]);
    expect(part(tag, 'submit').textContent).to.equal('Try again');
  });

  for (const target of ['example.org', 'EXAMPLE.org./x', 'ｅxample.org', 'me@example.org', ADA]) {
    for (const query of ['register', 'register;preauth=t0']) {
      it(`XEP-0077 §3.3: refuses ${target}?${query} on the user's own server`, async () => {
        const { tag, wire } = await handlerFor(`xmpp:${target}?${query}`);
        await says(tag, 'error', 'Sign out');
        expect([wire.sent, control(tag, 'password')]).to.eql([[], undefined]);
      });
    }
  }

  it('shows the form once the user has signed out', async () => {
    const { tag, wire, dialog } = await handlerFor('xmpp:example.org?register');
    await says(tag, 'error', 'Sign out');
    expect([dialog.open, dialog.matches(':modal')]).to.eql([true, false]);
    wire.listener.offline();
    await submit(tag);
    wire.reply(await wire.next(), PLAIN);
    await until(() => control(tag, 'password'));
  });

  it('sends no answers once the user has signed in to that server', async () => {
    const { tag, wire, preauth } = await invited('xmpp:example.org?register;preauth=t0');
    wire.reply(preauth);
    wire.reply(await wire.next(), PLAIN);
    await until(() => control(tag, 'password'));
    wire.listener.online(ME);
    await submit(tag, { username: 'me', password: 'pw' });
    await says(tag, 'error', 'Sign out');
    expect(wire.sent).to.have.length(2);
  });

  it("does not let a host's own sign-up form change the user's password", async () => {
    const { wire } = await handlerFor();
    const stanza = `<iq type='result'>${PLAIN}</iq>`;
    const tag = mount('xmpp-data-form', { source: wire.source, stanza });
    await submit(tag, { username: 'Me', password: 'pw' });
    await says(tag, 'error', 'Sign out');
    expect(wire.sent).to.eql([]);
  });
});
