import { expect } from 'chai';
import '../../../src/elements/media-field/index.js';
import '../../../src/elements/message-body/index.js';
import { avatar, occupant, ROOM, serveVCards } from '../../helpers/avatars.js';
import { form, ocr } from '../../helpers/forms.js';
import { mount, reaches } from '../../helpers/page.js';
import { digest, green, red, shown, shows } from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const SAM = `${ROOM}/sam`;
const OPAQUE = 'spot@example.org';
const DELAY = "<delay xmlns='urn:xmpp:delay'/>";
const TAGS = ['xmpp-message-body', 'xmpp-cid-img', 'xmpp-media-field'];
const SHA256 = `sha-256+${await digest('SHA-256', red.bytes)}@bob.xmpp.org`;

const data = (cid, { base64 }, xmlns = 'urn:xmpp:bob') =>
  `<data xmlns='${xmlns}' cid='${cid}'>${base64}</data>`;
const image = (cid) =>
  `<html xmlns='http://jabber.org/protocol/xhtml-im'><body xmlns='http://www.w3.org/1999/xhtml'><img src='cid:${cid}'/></body></html>`;
const everyImage = (cid) => image(cid) + form(ocr({ cid }));
const live = (content, id = 'new') =>
  `<message xmlns='jabber:client' type='groupchat' id='${id}' from='${SAM}'>${content}</message>`;
const delayed = (content) => live(content + DELAY, 'old');
const archived = (content) =>
  `<message from='${ROOM}'><result xmlns='urn:xmpp:mam:2'><forwarded xmlns='urn:xmpp:forward:0'>${live(content, 'old')}</forwarded></result></message>`;

it("an old message with no delay does not lend its data to the nick's next holder", async () => {
  const wire = connect();
  wire.receive(occupant('sam'));
  const tag = (stanza) => mount('xmpp-cid-img', { source: wire.source, stanza });
  await shows(tag(live(image(OPAQUE) + data(OPAQUE, red), 'old')), 'red');
  const later = tag(live(image(OPAQUE)));
  wire.reply(await wire.next(), data(OPAQUE, green));
  await shows(later, 'green');
});

it("a presence wakes only its own occupant's watchers", () => {
  const [wire, addressed] = [connect(), []];
  const { people } = wire.source.modules.avatars;
  for (const nick of ['sam', 'bo']) wire.source.watchAvatar(`${ROOM}/${nick}`, () => {}, true);
  wire.receive(occupant('bo'));
  const addressOf = people.addressOf.bind(people);
  people.addressOf = (owner) => (addressed.push(owner.jid), addressOf(owner));
  wire.receive(occupant('sam'));
  expect([...new Set(addressed)]).to.eql([SAM]);
});

for (const [kind, old] of Object.entries({ 'a delayed': delayed, 'an archived': archived })) {
  describe(`${kind} message in a room without occupant ids`, () => {
    let wire;
    beforeEach(() => {
      wire = connect();
      wire.receive(occupant('sam'));
    });
    const tag = (stanza, name = 'xmpp-cid-img') => mount(name, { source: wire.source, stanza });
    function receiveInEveryTag(stanza) {
      wire.receive(stanza);
      return TAGS.map((name) => tag(stanza, name));
    }

    it('does not ask the present occupant for an opaque cid', async () => {
      const [, picture] = receiveInEveryTag(old(everyImage(OPAQUE)));
      await idle();
      expect(wire.sent).to.eql([]);
      expect(picture.error.code).to.equal('not-found');
    });

    it('does not ask for one either if the host has unwrapped the message itself', async () => {
      wire.receive(old(image(OPAQUE)));
      const picture = tag(live(image(OPAQUE), 'old'));
      await idle();
      expect([wire.sent, picture.state]).to.eql([[], 'error']);
    });

    for (const [name, cid] of Object.entries({ 'an opaque cid': OPAQUE, 'a hash': red.cid })) {
      it(`does not show what the present occupant has sent under ${name}`, async () => {
        // The occupant can read the old message's id, and use it again.
        wire.receive(live(data(cid, green), 'old'));
        const tags = receiveInEveryTag(old(everyImage(cid)));
        await shows(tag(live(image(cid))), 'green');
        await idle();
        expect(tags.filter(shown)).to.eql([]);
      });
    }

    for (const [name, cid] of Object.entries({ 'SHA-1': red.cid, 'SHA-256': SHA256 })) {
      it(`asks for a ${name} cid, and shows bytes that have that hash`, async () => {
        const tags = receiveInEveryTag(old(everyImage(cid)));
        wire.reply(await wire.next(), data(cid, red));
        await until(() => tags.every((each) => shown(each) === 'red'));
        expect(wire.sent.map(({ attrs }) => attrs.to)).to.eql([SAM]);
      });

      it(`refuses other bytes for a ${name} cid, and asks only once`, async () => {
        const tags = receiveInEveryTag(old(everyImage(cid)));
        wire.reply(await wire.next(), data(cid, green));
        await idle();
        expect(tags.filter(shown)).to.eql([]);
        await reaches(tags[1], 'error');
        expect([tags[1].error.code, wire.sent.length]).to.eql(['invalid', 1]);
      });
    }

    it('checks the hash in the oldest dialect too, and caches the bytes', async () => {
      const [, picture] = receiveInEveryTag(old(image(red.cid)));
      wire.reply(await wire.next(), data(red.cid, red, 'urn:xmpp:tmp:data-element'));
      await shows(picture, 'red');
      await shows(tag(old(image(red.cid))), 'red');
      expect(wire.sent).to.have.length(1);
    });

    it("shows its inline data, which does not replace the present occupant's", async () => {
      wire.receive(live(data(OPAQUE, green)));
      const tags = receiveInEveryTag(old(everyImage(OPAQUE) + data(OPAQUE, red)));
      await until(() => tags.every((each) => shown(each) === 'red'));
      const picture = tag(live(image(OPAQUE)));
      await reaches(picture, 'loaded');
      expect([shown(picture), wire.sent]).to.eql(['green', []]);
    });

    it("does not show another old message's data under an opaque cid", async () => {
      wire.receive(old(data(OPAQUE, green)).replace("id='old'", "id='older'"));
      const tags = receiveInEveryTag(old(everyImage(OPAQUE)));
      await idle();
      expect(tags.filter(shown)).to.eql([]);
    });

    it("does not show a later message's data on a page with no source", async () => {
      const cid = `${old.name}-${OPAQUE}`;
      await shows(mount('xmpp-cid-img', { stanza: live(image(cid) + data(cid, green)) }), 'green');
      const picture = mount('xmpp-cid-img', { stanza: old(image(cid)) });
      await idle();
      expect(shown(picture)).to.equal(undefined);
    });

    it('has the avatar of the occupant with that nick', async () => {
      serveVCards(wire, { [SAM]: red });
      wire.receive(old(''));
      await shows(avatar(wire, '', { stanza: old('') }), 'red');
    });

    it('XEP-0421 §4: asks for an opaque cid once the room gives ids', async () => {
      const id = "<occupant-id xmlns='urn:xmpp:occupant-id:0' id='ann'/>";
      wire.receive(live(id));
      const [, picture] = receiveInEveryTag(old(image(OPAQUE) + id));
      wire.reply(await wire.next(), data(OPAQUE, red));
      await shows(picture, 'red');
    });
  });
}
