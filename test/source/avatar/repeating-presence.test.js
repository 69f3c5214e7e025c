// Tests who gets the host's presence again after a new picture, and what that presence says.
import { expect } from 'chai';
import { ADA, departure, MUC, occupant, ROOM, vCard } from '../../helpers/avatars.js';
import { info, items, metadata, pepEvent, pubsub } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { blue, red } from '../../helpers/pictures.js';
import { nextTask } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const SELF = "<status code='110'/>";
const show = (value, to) => `<presence ${to ? `to='${to}'` : ''}><show>${value}</show></presence>`;
const unavailable = (to) => `<presence type='unavailable' ${to ? `to='${to}'` : ''}/>`;
const join = (nick = 'me') =>
  `<presence to='${ROOM}/${nick}'><x xmlns='${MUC}'/><show>away</show></presence>`;
const photoIn = (presence) => presence.getChild('x', 'vcard-temp:x:update').getChildText('photo');

/** Signed in to a server that has red, and whose rooms say that the user is in them. */
async function signedIn({ resumed = false } = {}) {
  const wire = connect({ announce: true, online: false });
  const server = Object.assign(wire, {
    vCard: red,
    pep: red,
    roster: '',
    pingError: undefined,
    host: (...presences) => presences.map((presence) => wire.listener.decorate(presence)).at(-1),
    receiveAll: (...stanzas) => stanzas.forEach(wire.receive),
    /** Another device publishes. Resolves to who gets presence, and under which status. */
    async change() {
      await nextTask();
      server.vCard = server.pep = blue;
      wire.receive(pepEvent('me@example.org', items(metadata(info(blue)))));
      await nextTask();
      return wire.sent.map((sent) => `${sent.attrs.to ?? 'all'} ${sent.getChildText('show')}`);
    },
  });
  const answerTo = (iq) => {
    if (iq.getChild('vCard')) return vCard(server.vCard);
    if (iq.getChild('pubsub')) return pubsub(items(metadata(server.pep ? info(server.pep) : '')));
    return iq.getChild('query') ? `<query xmlns='jabber:iq:roster'>${server.roster}</query>` : '';
  };
  wire.serve = (iq) => {
    if (iq.name !== 'iq') return false;
    if (iq.getChild('ping') && server.pingError) wire.refuse(iq, server.pingError);
    else if (iq.getChild('pubsub') && server.hasNoNode) wire.refuse(iq, 'item-not-found');
    else wire.reply(iq, answerTo(iq));
    return true;
  };
  wire.listener.online(ME, resumed);
  await nextTask();
  return server;
}

describe('the broadcast', () => {
  const cases = {
    'is repeated as the host last sent it': [[show('away'), show('dnd')], ['all dnd']],
    'is not followed by an older directed presence': [
      [show('chat', ADA), show('dnd')],
      ['all dnd'],
    ],
    'is not repeated while a contact has a newer status': [[show('chat'), show('dnd', ADA)], []],
    'is repeated when a contact was told the same': [[show('dnd'), show('dnd', ADA)], ['all dnd']],
    'is never copied from directed presence': [[show('chat', ADA)], []],
    'is not repeated once the host is unavailable': [[show('dnd'), unavailable()], []],
    'is not repeated once the host is invisible': [
      [show('dnd'), "<presence type='invisible'/>"],
      [],
    ],
    'is not repeated while the host hides from a contact': [
      [show('dnd'), unavailable(`${ADA}/a`)],
      [],
    ],
    'is repeated when the host hides from a stranger': [
      [show('dnd'), unavailable('bo@example.org')],
      ['all dnd'],
    ],
    'is repeated after the host has stopped hiding': [[unavailable(ADA), show('dnd')], ['all dnd']],
  };
  for (const [name, [presences, told]] of Object.entries(cases)) {
    it(name, async () => {
      const server = await signedIn();
      server.roster = `<item jid='${ADA}' subscription='from'/>`;
      server.host(...presences);
      expect(await server.change()).to.eql(told);
    });
  }

  const echo = (value) => `<presence from='${ME}'><show>${value}</show></presence>`;

  it('is the one that the server echoes, if someone else on the session sent it', async () => {
    const server = await signedIn();
    server.host(show('away'), join());
    server.receiveAll(echo('away'), occupant('me', red.hash, SELF), echo('dnd'));
    expect(await server.change()).to.eql(['all dnd']);
  });

  it('is not replaced by the echo of an earlier one, or by presence to oneself', async () => {
    const server = await signedIn();
    server.host(show('away'), show('dnd'), show('chat', ME));
    server.receiveAll(echo('away'), echo('dnd'), echo('chat'));
    expect(await server.change()).to.eql(['all dnd']);
  });

  for (const resumed of [false, undefined]) {
    it(`is not repeated in a session that is new (${resumed}), also if it was sent offline`, async () => {
      const server = await signedIn();
      server.host(show('away'));
      server.listener.offline();
      server.host(show('dnd'));
      server.listener.online(ME, resumed);
      await server.source.publishAvatar(null);
      expect(await server.change()).to.eql([]);
    });
  }
});

describe('presence to a room', () => {
  async function inside() {
    const server = await signedIn();
    server.host(join());
    server.receiveAll(occupant('me', red.hash, SELF));
    return server;
  }

  it('is what the host last told that room', async () => {
    const server = await inside();
    server.host(show('xa', `${ROOM}/me`), show('dnd'));
    expect(await server.change()).to.eql(['all dnd', `${ROOM}/me xa`]);
  });

  it('follows a change of nick', async () => {
    const server = await inside();
    server.host(show('xa', `${ROOM}/new`));
    server.receiveAll(departure('me', `<item nick='new'/><status code='303'/>${SELF}`));
    server.receiveAll(occupant('new', red.hash, SELF));
    expect(await server.change()).to.eql([`${ROOM}/new xa`]);
  });

  const endings = {
    'the user was kicked': ({ receiveAll }) =>
      receiveAll(departure('me', `<status code='307'/>${SELF}`)),
    'the room was destroyed': ({ receiveAll }) => receiveAll(departure('me', '<destroy/>')),
    'the room itself went away': ({ receiveAll }) =>
      receiveAll(`<presence type='unavailable' from='${ROOM}'/>`),
    'the host has left': ({ host }) => host(unavailable(`${ROOM}/me`)),
    'the host has left, and the room speaks late': ({ host, receiveAll }) => {
      host(unavailable(ROOM));
      receiveAll(occupant('me', '', SELF));
    },
    'the host is unavailable': ({ host }) => host(unavailable()),
    'a change of nick is on its way': ({ host, receiveAll }) => {
      host(show('xa', `${ROOM}/new`));
      receiveAll(occupant('me', red.hash, SELF));
    },
    'the room has silently dropped the user': (server) => (server.pingError = 'not-acceptable'),
    'the room has silently gone': (server) => (server.pingError = 'item-not-found'),
    'the room cannot be reached': (server) => (server.pingError = 'remote-server-timeout'),
    'the session is new': ({ listener }) => listener.online(ME, false),
  };
  for (const [name, end] of Object.entries(endings)) {
    it(`XEP-0410: is not sent when ${name}`, async () => {
      const server = await inside();
      end(server);
      expect(await server.change()).to.eql([]);
    });
  }

  it('XEP-0410: does not treat an unreachable room as one that the user has left', async () => {
    const server = Object.assign(await inside(), { pingError: 'remote-server-not-found' });
    expect(await server.change()).to.eql([]);
    server.pingError = undefined;
    expect([await server.source.isInRoom(ROOM), server.source.nickIn(ROOM)]).to.eql([true, 'me']);
  });

  it('is not sent after a join with no MUC element, though the nick is known', async () => {
    const server = await signedIn();
    server.host(show('chat', `${ROOM}/me`));
    server.receiveAll(occupant('me', red.hash, SELF));
    server.host(show('away', `${ROOM}/me`));
    expect([await server.change(), await server.source.isInRoom(ROOM)]).to.eql([[], true]);
  });

  it('is not sent to a contact who poses as a room', async () => {
    const server = await signedIn();
    server.receiveAll(occupant('me', red.hash, SELF));
    server.host(show('chat', `${ROOM}/me`));
    expect(await server.change()).to.eql([]);
  });
});

describe('a session that was under way', () => {
  it("gets no presence from a source that has seen none of the host's", async () => {
    const server = await signedIn({ resumed: true });
    server.receiveAll(occupant('me', red.hash, SELF));
    expect([await server.change(), server.source.nickIn(ROOM)]).to.eql([[], 'me']);
  });

  it('repeats the presence that the adapter reports, once the picture changes', async () => {
    const server = await signedIn({ resumed: true });
    server.listener.catchUp([show('dnd'), 'no XML', join('Zorro')]);
    await nextTask();
    expect([server.sent, server.source.isRoom(`${ROOM}/bo`)]).to.eql([[], true]);
    expect(await server.change()).to.eql(['all dnd', `${ROOM}/Zorro away`]);
  });
});

describe('another tab of the same session', () => {
  const naming = ({ hash }) =>
    `<presence><show>dnd</show><x xmlns='vcard-temp:x:update'><photo>${hash}</photo></x></presence>`;

  it('is not contradicted when it names a new picture', async () => {
    const server = Object.assign(await signedIn(), { vCard: blue });
    server.listener.catchUp([naming(blue)]);
    await nextTask();
    expect([server.sent, photoIn(server.host(show('dnd')))]).to.eql([[], blue.hash]);
  });

  it('is corrected once when it keeps naming a wrong one', async () => {
    const server = await signedIn();
    for (let n = 0; n < 5; n++) {
      server.listener.catchUp([naming(blue)]);
      await nextTask();
    }
    expect(server.sent.map(photoIn)).to.eql([red.hash]);
  });
});

describe("the hash in the host's presence", () => {
  it('XEP-0398: is that of a PEP event at once', async () => {
    const server = await signedIn();
    server.serve = () => true;
    server.receiveAll(pepEvent('me@example.org', items(metadata(info(blue)))));
    expect(photoIn(server.host(show('dnd')))).to.equal(blue.hash);
  });

  for (const picture of [blue, undefined]) {
    it(`follows an event that comes before the vCard has ${picture ? 'the' : 'lost its'} picture`, async () => {
      const [server, clock] = [await signedIn(), fakeTimeouts()];
      server.host(show('dnd'));
      await nextTask();
      server.receiveAll(pepEvent('me@example.org', items(metadata(picture ? info(picture) : ''))));
      await nextTask();
      server.vCard = server.pep = picture;
      await clock.advance(1000);
      expect(server.sent.map(photoIn)).to.eql([picture?.hash ?? '']);
    });
  }

  it("is not that of another account's event", async () => {
    const server = await signedIn();
    server.receiveAll(pepEvent(ADA, items(metadata(info(blue)))));
    expect(photoIn(server.host(show('dnd')))).to.equal(red.hash);
  });

  const changes = {
    'changed with no event': [{ vCard: blue, pep: blue }, blue.hash],
    'removed with no event': [{ vCard: undefined, pep: undefined }, ''],
    'whose node was deleted': [{ vCard: undefined, hasNoNode: true }, ''],
    'that PEP alone has': [{ vCard: undefined, pep: blue }, blue.hash],
    'in the vCard, where PEP has another': [{ pep: blue }, red.hash],
  };
  for (const [name, [stores, hash]] of Object.entries(changes)) {
    it(`ends as that of a picture ${name}`, async () => {
      const server = Object.assign(await signedIn(), stores);
      const first = server.host(show('dnd'));
      await nextTask();
      expect(photoIn(server.sent.at(-1) ?? first)).to.equal(hash);
      expect(photoIn(server.host(show('away')))).to.equal(hash);
    });
  }

  it('is the one that the host names after it has set the vCard by itself', async () => {
    const server = Object.assign(await signedIn(), { vCard: blue });
    const update = `<x xmlns='vcard-temp:x:update'/><x xmlns='vcard-temp:x:update'><photo>${blue.hash}</photo></x>`;
    expect(photoIn(server.host(`<presence>${update}</presence>`))).to.equal(blue.hash);
    await nextTask();
    expect(photoIn(server.host(show('away')))).to.equal(blue.hash);
  });
});
