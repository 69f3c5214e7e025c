import { expect } from 'chai';
import {
  avatar,
  departure,
  MUC,
  occupant,
  presence,
  ROOM,
  serveVCards,
  vCard,
} from '../../helpers/avatars.js';
import { blue, red, shows } from '../../helpers/pictures.js';
import { idle, nextTask } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const PHONE = 'me@example.org/phone';
const OWN = undefined;
const AWAY =
  "<presence id='p'><show>away</show><status>Tea</status><priority>5</priority></presence>";

/** A hash, '' for none, null for not ready. */
function announced(stanza) {
  const updates = stanza.getChildren('x', 'vcard-temp:x:update');
  expect(updates).to.have.length(1);
  return updates[0].getChildText('photo');
}

describe('announcing', () => {
  let wire, pictures;
  const presences = () => wire.sent.filter(({ name }) => name === 'presence');
  const downloads = () => wire.sent.filter((stanza) => stanza.getChild('vCard')).length;
  const current = () => announced(wire.listener.decorate(AWAY));

  /** Signed in, with red on the server and in presence. */
  async function signInWithRed() {
    wire = connect({ announce: true });
    wire.reply(await wire.next(), vCard(red));
    await nextTask();
    expect(current()).to.equal(red.hash);
    wire.sent.length = 0;
    pictures = serveVCards(wire, { [OWN]: red });
  }
  const answerPings = () => (wire.serve = (iq) => iq.getChild('ping') && !wire.reply(iq));
  async function receive(...stanzas) {
    for (const stanza of stanzas) {
      wire.receive(stanza);
      await nextTask();
    }
  }

  it("XEP-0153 §4.1, §3.1: is not ready until the vCard is in, then repeats the host's presence", async () => {
    wire = connect({ announce: true });
    expect(current()).to.equal(null);
    wire.reply(await wire.next(), vCard(red));
    expect((await wire.next()).toString()).to.equal(
      `<presence xmlns="jabber:client"><show>away</show><status>Tea</status><priority>5</priority><x xmlns="vcard-temp:x:update"><photo>${red.hash}</photo></x></presence>`,
    );
  });

  it('never sends presence before the host has, or after it went unavailable', async () => {
    wire = connect({ announce: true });
    wire.reply(await wire.next(), vCard());
    await nextTask();
    expect(current()).to.equal('');
    wire.listener.decorate("<presence type='unavailable'/>");
    await receive(presence(PHONE, blue.hash));
    expect(presences()).to.eql([]);
  });

  it("replaces the host's own update children, and leaves subscriptions alone", async () => {
    await signInWithRed();
    const update = "<x xmlns='vcard-temp:x:update'><photo/></x>";
    expect(announced(wire.listener.decorate(`<presence>${update}${update}</presence>`))).to.equal(
      red.hash,
    );
    expect(wire.listener.decorate("<presence type='subscribe' to='a@b'/>").children).to.eql([]);
  });

  it('does nothing where it is turned off', async () => {
    wire = connect({ announce: false });
    expect(wire.listener.decorate('<presence/>').children).to.eql([]);
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0153 §4.1: tells the rooms that the user is in, under their nick and without joining again', async () => {
    await signInWithRed();
    const join = (room) =>
      wire.listener.decorate(
        `<presence to='${room}/me'><x xmlns='${MUC}'><password>s</password></x></presence>`,
      );
    expect(announced(join(ROOM))).to.equal(red.hash);
    join('unconfirmed@rooms.example.org');
    answerPings();
    await receive(occupant('Me', red.hash, "<status code='110'/>"));
    pictures[OWN] = blue;
    await receive(presence(PHONE, blue.hash));
    const directed = presences().filter(({ attrs }) => attrs.to);
    expect(directed.map((p) => [p.attrs.to, p.children.length, announced(p)]).at(-1)).to.eql([
      `${ROOM}/Me`,
      1,
      blue.hash,
    ]);
    expect(directed).to.have.length(1);

    await receive(departure('Me', "<status code='110'/>"), presence(PHONE, undefined));
    expect(presences().filter(({ attrs }) => attrs.to)).to.have.length(1);
  });

  async function joined() {
    await signInWithRed();
    wire.listener.decorate(`<presence to='${ROOM}/me'><x xmlns='${MUC}'/></presence>`);
    await receive(occupant('me', red.hash, "<status code='110'/>"));
  }
  async function recipientsOfAChange() {
    pictures[OWN] = blue;
    await receive(presence(PHONE, blue.hash));
    const told = presences().filter((stanza) => announced(stanza) === blue.hash);
    return told.map(({ attrs }) => attrs.to);
  }

  it('repeats neither a change of nick that was refused, nor presence to an invalid address', async () => {
    await joined();
    answerPings();
    wire.listener.decorate(`<presence to='${ROOM}/taken'><x xmlns='${MUC}'/></presence>`);
    wire.listener.decorate(`<presence to='☕@rooms.example.org/me'><x xmlns='${MUC}'/></presence>`);
    await receive(`<presence type='error' from='${ROOM}/taken'/>`);
    expect(await recipientsOfAChange()).to.eql([undefined, `${ROOM}/me`]);
  });

  for (const isAnswering of [true, false]) {
    it(`after a reconnect of unknown kind, ${isAnswering ? 'tells a room that answers' : 'leaves a silent room alone'}`, async () => {
      await joined();
      wire.listener.offline();
      wire.listener.online(ME);
      current();
      if (isAnswering) answerPings();
      expect(await recipientsOfAChange()).to.eql(
        isAnswering ? [undefined, `${ROOM}/me`] : [undefined],
      );
    });
  }

  it('XEP-0153 §4.3: holds the hash back while a resource that does not know XEP-0153 is online', async () => {
    await signInWithRed();
    await receive(
      presence(PHONE),
      presence('me@example.org/old'),
      `<presence type='unavailable' from='${PHONE}'/>`,
    );
    expect([current(), downloads()]).to.eql([null, 0]);
    pictures[OWN] = blue;
    await receive("<presence type='unavailable' from='me@example.org/old'/>");
    expect(presences().map(announced)).to.eql([null, blue.hash]);
  });

  it('XEP-0153 §4.3: changes nothing for its own hash, a resource that is not ready, or its echo', async () => {
    await signInWithRed();
    await receive(
      presence(PHONE, null),
      presence(PHONE, red.hash),
      presence(ME, blue.hash),
      presence(ME),
    );
    expect(wire.sent).to.eql([]);
  });

  for (const [picture, sent] of [
    [undefined, ['']],
    [red, []],
  ]) {
    it(`XEP-0153 §4.3: checks an empty photo against a vCard ${picture ? 'with' : 'without'} one`, async () => {
      await signInWithRed();
      pictures[OWN] = picture;
      await receive(presence(PHONE, ''), presence(PHONE, ''));
      expect([presences().map(announced), downloads()]).to.eql([sent, 1]);
    });
  }

  it('XEP-0153 §4.3, §4.4: resets for another hash, with one download that its own tag shares', async () => {
    await signInWithRed();
    const tag = avatar(wire, ME);
    await shows(tag, 'red');
    pictures[OWN] = blue;
    wire.receive(presence(PHONE, blue.hash));
    expect(presences().map(announced)).to.eql([null]);
    await shows(tag, 'blue');
    expect([presences().map(announced), downloads()]).to.eql([[null, blue.hash], 1]);
    expect(wire.sent.filter(({ attrs }) => attrs.type === 'set')).to.eql([]);
  });

  it('XEP-0153 §4.3: reacts once to a hash that stays wrong', async () => {
    await signInWithRed();
    for (let i = 0; i < 5; i++) await receive(presence(PHONE, blue.hash), presence(PHONE, null));
    expect([presences().map(announced), downloads()]).to.eql([[null, red.hash], 1]);
  });

  it('follows a device that goes back and forth', async () => {
    await signInWithRed();
    for (const picture of [blue, red, blue, red]) {
      pictures[OWN] = picture;
      await receive(presence(PHONE, picture.hash));
      expect(current()).to.equal(picture.hash);
    }
  });

  it('settles between two instances on one account', async () => {
    const jids = [ME, PHONE];
    const wires = jids.map(() => connect({ announce: true, online: false }));
    let [stored, count] = [red, 0];
    const broadcast = (i, stanza) => {
      count++;
      setTimeout(() => wires.forEach((wire) => wire.receive(stanza.attr('from', jids[i]))));
    };
    wires.forEach((wire, i) => {
      wire.onSend = (stanza) =>
        stanza.name === 'iq'
          ? setTimeout(() => wire.reply(stanza, stanza.getChild('vCard') ? vCard(stored) : ''))
          : broadcast(i, stanza);
      wire.listener.online(jids[i]);
      broadcast(i, wire.listener.decorate('<presence/>'));
    });
    await idle();
    stored = blue;
    wires.forEach((wire) => wire.receive(presence('me@example.org/third', blue.hash)));
    await idle();
    await idle();
    expect(wires.map((wire) => announced(wire.sent.at(-1)))).to.eql([blue.hash, blue.hash]);
    expect(count).to.equal(8);
  });

  for (const [resumed, sent] of [
    [false, 0],
    [undefined, 0],
    [true, 2],
  ]) {
    it(`sends ${sent} presences for a change around a reconnect where resumed is ${resumed}`, async () => {
      await signInWithRed();
      wire.listener.offline();
      pictures[OWN] = blue;
      wire.listener.online(ME, resumed);
      await nextTask();
      if (resumed) await receive(presence(PHONE, blue.hash));
      expect(presences()).to.have.length(sent);
      expect(current()).to.equal(blue.hash);
    });
  }
});
