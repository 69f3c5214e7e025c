import { expect } from 'chai';
import '../../../src/elements/media-field/index.js';
import '../../../src/elements/message-body/index.js';
import {
  avatar,
  departure,
  MUC,
  presence,
  ROOM,
  serveVCards,
  vCard,
} from '../../helpers/avatars.js';
import { form, ocr } from '../../helpers/forms.js';
import { mount, queryAll, reaches } from '../../helpers/page.js';
import { blue, green, red, shown, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const SAM = `${ROOM}/sam`;
const CID = 'spot@example.org';
const DELAY = "<delay xmlns='urn:xmpp:delay'/>";

const id = (name) => (name ? `<occupant-id xmlns='urn:xmpp:occupant-id:0' id='${name}'/>` : '');
const joinPresence = (person, photo, nick = 'sam', status = '') =>
  presence(`${ROOM}/${nick}`, photo, `<x xmlns='${MUC}#user'>${status}</x>${id(person)}`);
const groupMessage = (person, content = '', messageId = 'm1') =>
  `<message type='groupchat' id='${messageId}' from='${SAM}'>${content}${id(person)}</message>`;
const data = ({ base64 }) => `<data xmlns='urn:xmpp:bob' cid='${CID}'>${base64}</data>`;
const IMAGE = `<html xmlns='http://jabber.org/protocol/xhtml-im'><body xmlns='http://www.w3.org/1999/xhtml'><img src='cid:${CID}'/></body></html>`;

describe('the author of a message in a room', () => {
  let wire, pictures;
  beforeEach(() => {
    wire = connect();
    pictures = serveVCards(wire, { [ROOM]: blue, [SAM]: red });
  });
  const avatarOf = (stanza) => avatar(wire, '', { stanza });
  const tag = (name, properties) => mount(name, { source: wire.source, ...properties });
  const joinRoom = () => {
    wire.listener.decorate(`<presence to='${ROOM}/me'><x xmlns='${MUC}'/></presence>`);
    wire.receive(joinPresence('me', '', 'me', "<status code='110'/>"));
  };

  for (const [rooms, first, next] of [
    ['XEP-0421 §4: with occupant ids', 'ann', 'bo'],
    ['without occupant ids', '', ''],
  ]) {
    describe(rooms, () => {
      const passNickOn = () => {
        wire.receive(departure('sam'));
        pictures[SAM] = green;
        wire.receive(joinPresence(next, green.hash));
      };

      it('keeps their picture, also in a tag that is made after the nick has changed hands', async () => {
        wire.receive(joinPresence(first, red.hash));
        wire.receive(groupMessage(first));
        const [author, nick] = [avatarOf(groupMessage(first)), avatar(wire, SAM)];
        await Promise.all([shows(author, 'red'), shows(nick, 'red')]);
        passNickOn();
        await shows(nick, 'green');
        expect(shown(author)).to.equal('red');
        wire.receive(groupMessage(next, '', 'm2'));
        await Promise.all([
          shows(avatarOf(groupMessage(first)), 'red'),
          shows(avatarOf(groupMessage(next, '', 'm2')), 'green'),
        ]);
      });

      it("has initials, and not the next occupant's picture, if theirs was never fetched", async () => {
        wire.receive(joinPresence(first));
        wire.receive(groupMessage(first));
        passNickOn();
        wire.receive(groupMessage(next));
        await reaches(avatarOf(groupMessage(first)), 'empty');
        expect(wire.sent).to.eql([]);
      });

      it('gets no reply from the next occupant with their nick', async () => {
        wire.onSend = undefined;
        wire.receive(joinPresence(first));
        const [author, image] = [
          avatarOf(groupMessage(first)),
          tag('xmpp-cid-img', { cid: CID, from: SAM }),
        ];
        const requests = [await wire.next(), await wire.next()];
        passNickOn();
        for (const iq of requests)
          wire.reply(iq, iq.getChild('vCard') ? vCard(green) : data(green));
        await Promise.all([reaches(author, 'empty'), reaches(image, 'error')]);
      });

      it("never gets the next occupant's data under the same cid, in any tag", async () => {
        wire.receive(joinPresence(first));
        const stanza = groupMessage(first, IMAGE + form(ocr({ cid: CID })));
        wire.receive(stanza);
        const names = ['xmpp-message-body', 'xmpp-cid-img', 'xmpp-media-field'];
        const tags = names.map((name) => tag(name, { stanza }));
        wire.refuse(await wire.next(), 'item-not-found');
        passNickOn();
        wire.receive(groupMessage(next, data(green), 'm2'));
        tags.push(...names.map((name) => tag(name, { stanza })));
        await shows(tag('xmpp-cid-img', { stanza: groupMessage(next, IMAGE, 'm3') }), 'green');
        await idle();
        expect(tags.filter(shown)).to.eql([]);
        expect(wire.sent).to.have.length(1);
      });

      it('keeps their data', async () => {
        wire.receive(joinPresence(first));
        wire.receive(groupMessage(first, data(red), 'm0'));
        wire.receive(groupMessage(first, IMAGE));
        passNickOn();
        wire.receive(groupMessage(next, data(green), 'm2'));
        await shows(tag('xmpp-cid-img', { stanza: groupMessage(first, IMAGE) }), 'red');
      });

      it("never gets a later occupant's picture, in the history that a room sends", async () => {
        joinRoom();
        wire.receive(groupMessage(first, DELAY));
        pictures[SAM] = undefined;
        const author = avatarOf(groupMessage(first, DELAY));
        await reaches(author, 'empty');
        pictures[SAM] = green;
        wire.receive(joinPresence(next, green.hash));
        await shows(avatar(wire, SAM), 'green');
        expect(shown(author)).to.equal(undefined);
      });
    });
  }

  it('XEP-0421 §4: is asked under the nick that they have when they are back', async () => {
    wire.receive(joinPresence('ann'));
    wire.receive(departure('sam'));
    const [author, body] = [
      avatarOf(groupMessage('ann')),
      tag('xmpp-message-body', { stanza: groupMessage('ann', IMAGE) }),
    ];
    await reaches(author, 'empty');
    await until(() => queryAll(body, 'xmpp-cid-img')[0].state === 'error');
    wire.onSend = (iq) =>
      queueMicrotask(() => wire.reply(iq, iq.getChild('vCard') ? vCard(green) : data(red)));
    wire.receive(joinPresence('ann', undefined, 'annie'));
    await Promise.all([shows(author, 'green'), until(() => shown(body) === 'red')]);
    expect(wire.sent.map(({ attrs }) => attrs.to)).to.eql(Array(2).fill(`${ROOM}/annie`));
  });

  it('XEP-0421 §4: changes their picture in old messages too, and keeps it across a rejoin', async () => {
    wire.receive(joinPresence('ann', red.hash));
    const author = avatarOf(groupMessage('ann'));
    await shows(author, 'red');
    joinRoom();
    pictures[SAM] = green;
    wire.receive(joinPresence('ann', green.hash));
    await shows(author, 'green');
  });

  it('XEP-0421 §4: is not guessed by a source that has missed who is in the room', async () => {
    wire.listener.catchUp([]);
    const author = avatarOf(groupMessage('ann'));
    await reaches(author, 'empty');
    expect(wire.sent).to.eql([]);
    wire.receive(groupMessage('ann', '', 'm2'));
    await shows(author, 'red');
  });

  it('XEP-0421 §4: is another person in another room, even with the same id', async () => {
    wire.receive(joinPresence('ann', red.hash));
    await shows(avatarOf(groupMessage('ann')), 'red');
    const elsewhere = (stanza) => stanza.replace('tea@', 'den@');
    wire.receive(elsewhere(joinPresence('ann')));
    await reaches(avatarOf(elsewhere(groupMessage('ann'))), 'empty');
  });

  it('XEP-0421 §4: has their own data on a page with no source', async () => {
    const [waiting, other] = [
      groupMessage('ann', IMAGE),
      groupMessage('bo', IMAGE + data(green)),
    ].map((stanza) => mount('xmpp-cid-img', { stanza }));
    await shows(other, 'green');
    await idle();
    expect(shown(waiting)).to.equal(undefined);
  });

  it('XEP-0421 §4: is asked under their other nick when they leave under one', async () => {
    wire.receive(joinPresence('ann'));
    wire.receive(joinPresence('ann', undefined, 'annie'));
    wire.receive(departure('annie'));
    await shows(avatarOf(groupMessage('ann')), 'red');
  });

  it('XEP-0421 §4: is asked again when they are back, if the room had found no picture', async () => {
    pictures[SAM] = undefined;
    wire.receive(joinPresence('ann'));
    const author = avatarOf(groupMessage('ann'));
    await reaches(author, 'empty');
    pictures[SAM] = red;
    wire.receive(departure('sam'));
    wire.receive(joinPresence('ann'));
    await shows(author, 'red');
  });

  it("is still known in the user's room after strangers have posed as 10,000 rooms", () => {
    joinRoom();
    for (let i = 0; i < 10_100; i++)
      wire.receive(`<message type='groupchat' from='${i}@evil.example'/>`);
    expect([wire.source.isRoom(ROOM), wire.source.isRoom('0@evil.example')]).to.eql([true, false]);
  });

  it('is not in a room at the JID of the user, if their private message comes as a carbon', () => {
    const own = `<message type='chat' from='me@example.org/phone'><x xmlns='${MUC}#user'/></message>`;
    wire.receive(
      `<message><sent xmlns='urn:xmpp:carbons:2'><forwarded xmlns='urn:xmpp:forward:0'>${own}</forwarded></sent></message>`,
    );
    expect(wire.source.isRoom('me@example.org')).to.equal(false);
  });

  const privately = `<message type='chat' from='${SAM}'><x xmlns='${MUC}#user'/></message>`;
  const signs = {
    'a private message': privately,
    'a carbon of one': `<message from='me@example.org'><received xmlns='urn:xmpp:carbons:2'><forwarded xmlns='urn:xmpp:forward:0'>${privately}</forwarded></received></message>`,
    'an invitation': `<message from='${ROOM}'><x xmlns='${MUC}#user'><invite/></x></message>`,
    'its disco#info': `<iq type='result' from='${ROOM}'><query xmlns='http://jabber.org/protocol/disco#info'><identity category='conference' type='text'/></query></iq>`,
  };
  for (const [name, sign] of Object.entries(signs)) {
    it(`XEP-0045 §7.5: never has the picture of a room that is known only by ${name}`, async () => {
      wire.receive(sign);
      await shows(avatar(wire, SAM), 'red');
    });
  }
});
