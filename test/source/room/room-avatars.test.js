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
import { part, reaches } from '../../helpers/page.js';
import { blue, capture, green, red, shown, shows } from '../../helpers/pictures.js';
import { idle } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const SAM = `${ROOM}/sam`;
const CHANGED = `<message type='groupchat' from='${ROOM}'><x xmlns='${MUC}#user'><status code='104'/></x></message>`;
const roomInfo = (field = '') => `<query xmlns='http://jabber.org/protocol/disco#info'>
  <x xmlns='jabber:x:data' type='result'>${field}</x></query>`;
const hashes = (...all) =>
  `<field var='muc#roominfo_avatarhash'>${all.map((hash) => `<value>${hash}</value>`).join('')}</field>`;

describe('avatars in rooms', () => {
  let wire, pictures;
  beforeEach(() => {
    wire = connect();
    pictures = serveVCards(wire, { [ROOM]: blue, [SAM]: red, 'sam@example.org': green });
  });

  it("XEP-0045 §7.2.2: are the occupant's, not the room's or the real JID's, and are asked of the room", async () => {
    wire.receive(occupant('sam', undefined, "<item jid='sam@example.org/a'/>"));
    const tags = [SAM, ROOM, 'sam@example.org'].map((jid) => avatar(wire, jid));
    await Promise.all(['red', 'blue', 'green'].map((color, i) => shows(tags[i], color)));
    expect(wire.sent.map(({ attrs }) => attrs.to)).to.eql([SAM, ROOM, 'sam@example.org']);
  });

  const signs = {
    'a join': () =>
      wire.listener.decorate(`<presence to='${ROOM}/me'><x xmlns='${MUC}'/></presence>`),
    'a groupchat message': () => wire.receive(`<message type='groupchat' from='${ROOM}/bo'/>`),
    "another occupant's presence": () => wire.receive(occupant('bo')),
  };
  for (const [name, sign] of Object.entries(signs)) {
    it(`drop the room's picture once ${name} shows that the JID is an occupant's`, async () => {
      const tag = avatar(wire, SAM);
      await shows(tag, 'blue');
      sign();
      await tag.updateComplete;
      expect(shown(tag)).to.not.equal('blue');
      await shows(tag, 'red');
    });
  }

  it("treat a JID as an occupant's if the tag or its stanza says so", async () => {
    await shows(avatar(wire, SAM, { occupant: true }), 'red');
    await shows(avatar(wire, '', { stanza: `<message type='groupchat' from='${SAM}'/>` }), 'red');
  });

  it('are not looked for in PEP, which a room does not have', async () => {
    pictures[ROOM] = undefined;
    signs['a groupchat message']();
    await reaches(avatar(wire, ROOM), 'empty');
    await idle();
    expect(wire.sent).to.have.length(1);
  });

  it('take initials and the name from the nick', async () => {
    wire.receive(occupant('Bo Lee', ''));
    const tag = avatar(wire, `${ROOM}/Bo Lee`);
    await reaches(tag, 'empty');
    expect(part(tag, 'initials').textContent).to.equal('BL');
    expect(tag.shadowRoot.querySelector('[role=img]').getAttribute('aria-label')).to.equal(
      'Bo Lee',
    );
  });

  it('XEP-0045 §7.6: are forgotten at once when a nick is reused', async () => {
    wire.receive(occupant('sam', red.hash));
    const tag = avatar(wire, SAM);
    await shows(tag, 'red');
    pictures[SAM] = green;
    wire.receive(departure('sam'));
    wire.receive(occupant('sam'));
    await tag.updateComplete;
    expect(shown(tag)).to.equal(undefined);
    await shows(tag, 'green');
  });

  it('XEP-0045 §7.6: do not pass to the next occupant with that nick by a late reply', async () => {
    wire.onSend = undefined;
    wire.receive(occupant('sam'));
    const tag = avatar(wire, SAM);
    const late = await wire.next();
    wire.receive(departure('sam'));
    wire.receive(occupant('sam'));
    wire.reply(await wire.next(), vCard());
    wire.reply(late, vCard(red));
    await idle();
    expect(tag.state).to.equal('empty');
  });

  it('XEP-0045 §7.6: are not trusted across a rejoin', async () => {
    wire.receive(occupant('sam'));
    const tag = avatar(wire, SAM);
    await shows(tag, 'red');
    pictures[SAM] = green;
    signs['a join']();
    wire.receive(occupant('sam'));
    await shows(tag, 'green');
  });

  it('XEP-0045 §7.6: follow a change of nick, with no request', async () => {
    wire.receive(occupant('sam'));
    const old = avatar(wire, SAM);
    await shows(old, 'red');
    wire.receive(departure('sam', "<item nick='samuel'/><status code='303'/>"));
    wire.receive(occupant('samuel'));
    await Promise.all([shows(avatar(wire, `${ROOM}/samuel`), 'red'), reaches(old, 'empty')]);
    expect(wire.sent).to.have.length(1);
  });

  it('cost one request per sender for a hash that has no picture', async () => {
    const jids = ['a', 'b', 'c'].map((room) => `${room}@rooms.example.org/sam`);
    const announce = () =>
      jids.forEach((jid) => wire.receive(presence(jid, red.hash, `<x xmlns='${MUC}#user'/>`)));
    announce();
    await Promise.all(jids.map((jid) => reaches(avatar(wire, jid), 'empty')));
    announce();
    await idle();
    expect(wire.sent).to.have.length(3);
  });

  it("XEP-0486 §3.3–3.4: take a room's hash from Prosody's disco#info", async () => {
    wire.source.keepContent(await capture('prosody-room-vcard-result'));
    wire.receive(await capture('prosody-room-disco-result'));
    await shows(avatar(wire, 'lounge@conference.localhost'), 'blue');
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0486 §3.3–3.4, §3.2–3.3: ask a room again when it says that it changed', async () => {
    const tag = avatar(wire, ROOM);
    await shows(tag, 'blue');
    await wire.next();
    pictures[ROOM] = green;
    wire.receive(CHANGED);
    wire.reply(await wire.next(), roomInfo(hashes('a'.repeat(40), green.hash)));
    await shows(tag, 'green');
    await wire.next();
    wire.receive(CHANGED);
    wire.reply(await wire.next(), roomInfo(hashes()));
    await reaches(tag, 'empty');
  });

  it('XEP-0486 §3.2–3.3: ask for the vCard where disco#info does not say', async () => {
    const tag = avatar(wire, ROOM);
    await shows(tag, 'blue');
    await wire.next();
    pictures[ROOM] = green;
    wire.receive(CHANGED);
    wire.reply(await wire.next(), roomInfo());
    await shows(tag, 'green');
    await idle();
    expect(wire.sent).to.have.length(3);
  });

  it('XEP-0486 §3.2–3.3: take presence from the bare room', async () => {
    wire.receive(occupant('sam', ''));
    wire.receive(presence(ROOM, blue.hash));
    await Promise.all([shows(avatar(wire, ROOM), 'blue'), reaches(avatar(wire, SAM), 'empty')]);
  });
});
