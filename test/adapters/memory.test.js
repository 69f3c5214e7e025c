import { expect } from 'chai';
import { memoryAdapter } from '../../src/adapters/memory/index.js';
import { ContentCache, XmppSource } from '../../src/source/index.js';
import { cleanUp } from '../helpers/page.js';
import { blue, digest, green, red } from '../helpers/pictures.js';
import { idle, rejection, until } from '../helpers/wait.js';

const ADA = 'ada@example.org';
const ROOM = 'tea@rooms.example.org';
const { signal } = new AbortController();

const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const hashOf = async (blob) => blob && digest('SHA-1', await bytesOf(blob));
const conditionOf = (stanza) => stanza.getChild('error')?.getChildElements()[0].name;

function start(options) {
  const adapter = memoryAdapter(options);
  const wire = { sent: [], received: [] };
  adapter.watch((stanza, direction) => wire[direction].push(stanza));
  const source = new XmppSource(adapter, { cache: new ContentCache() });
  cleanUp(() => source.dispose());
  return {
    adapter,
    source,
    wire,
    pictureOf: async (jid) => hashOf(await source.resolveAvatar({ jid, signal })),
    /** Sends a stanza, and resolves to the first later stanza that matches. */
    exchange(stanza, matches) {
      const seen = wire.received.length;
      adapter.send(stanza);
      return until(() => wire.received.slice(seen).find(matches));
    },
  };
}

function join(nick, password) {
  const content = password ? `<password>${password}</password>` : '';
  const muc = `<x xmlns="http://jabber.org/protocol/muc">${content}</x>`;
  return `<presence to="${ROOM}/${nick}" id="j">${muc}</presence>`;
}

const isSelf = (stanza) => !!stanza.getChildByAttr('code', '110', undefined, true);
const endsJoin = (stanza) => stanza.is('presence') && (isSelf(stanza) || conditionOf(stanza));

/** The submit form that answers the form in a stanza. */
function answer(stanza, values) {
  const challenge = stanza
    .getChildByAttr('var', 'challenge', undefined, true)
    .getChildText('value');
  const fields = Object.entries({ challenge, ...values }).map(
    ([name, value]) => `<field var="${name}"><value>${value}</value></field>`,
  );
  return `<x xmlns="jabber:x:data" type="submit">${fields.join('')}</x>`;
}

const captcha = () => ({ image: green.bytes, answer: 'tulip' });

describe('memoryAdapter', () => {
  describe('the connection', () => {
    it('is signed in from the start, as the given JID', () => {
      expect(start().source.jid).to.equal('me@example.org/web');
      expect(start({ jid: 'Robin@Example.org/a' }).source.jid).to.equal('robin@example.org/a');
    });

    it('sends and delivers nothing until it connects', async () => {
      const { adapter, source, wire } = start({ online: false });
      expect(() => adapter.send('<presence/>')).to.throw('disconnected');
      adapter.deliver(`<message from="${ADA}"/>`);
      await idle();
      expect(wire.received).to.eql([]);
      adapter.connect();
      expect(source.jid).to.equal('me@example.org/web');
      adapter.disconnect();
      expect(source.jid).to.equal(undefined);
    });

    it('delivers after the latency, addressed to the user', async () => {
      const { adapter, wire } = start({ latency: 80 });
      const sentAt = performance.now();
      adapter.deliver(`<message from="${ADA}"/>`);
      const message = await until(() => wire.received.find((stanza) => stanza.is('message')));
      expect(performance.now() - sentAt).to.be.above(70);
      expect(message.attrs.to).to.equal('me@example.org/web');
    });

    it('stops calling a watcher and a detached listener', async () => {
      const { adapter, exchange } = start();
      const received = [];
      const record = (stanza) => received.push(stanza);
      adapter.watch(record)();
      adapter.attach({ online() {}, receive: record })();
      await exchange('<iq type="get" id="1"><ping xmlns="urn:xmpp:ping"/></iq>', conditionOf);
      expect(received).to.eql([]);
    });

    it('refuses a request that it does not know', async () => {
      const error = await rejection(start().source.request('<iq type="get"><a xmlns="b"/></iq>'));
      expect(error.condition).to.equal('service-unavailable');
    });
  });

  describe('pictures', () => {
    it("serves a contact's, and none for a contact without one or a stranger", async () => {
      const { pictureOf } = start({ contacts: { [ADA]: red.bytes, 'tove@example.org': null } });
      expect(await pictureOf(ADA)).to.equal(red.hash);
      expect(await pictureOf('tove@example.org')).to.equal(null);
      expect(await pictureOf('nobody@example.org')).to.equal(null);
    });

    it('announces a change and a removal', async () => {
      const { adapter, pictureOf } = start({ contacts: { [ADA]: red.bytes } });
      await pictureOf(ADA);
      adapter.setPhoto(ADA, blue.bytes);
      await until(async () => (await pictureOf(ADA)) === blue.hash);
      adapter.setPhoto(ADA, null);
      await until(async () => (await pictureOf(ADA)) === null);
    });

    it("keeps what the user publishes, and announces it in the user's presence", async () => {
      const { adapter, source, wire } = start();
      const hash = await source.publishAvatar(red.blob);
      const result = await source.request('<iq type="get"><vCard xmlns="vcard-temp"/></iq>');
      const base64 = result.getChild('vCard').getChild('PHOTO').getChildText('BINVAL');
      const stored = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      expect(await digest('SHA-1', stored)).to.equal(hash);
      adapter.send('<presence/>');
      expect(wire.sent.at(-1).getChild('x').getChildText('photo')).to.equal(hash);
    });

    it("lets the user set a room's picture, and not a contact's", async () => {
      const { source, pictureOf } = start({ rooms: { [ROOM]: {} } });
      const hash = await source.publishAvatar(red.blob, { jid: ROOM });
      expect(await pictureOf(ROOM)).to.equal(hash);
      const error = await rejection(source.publishAvatar(red.blob, { jid: ADA }));
      expect(error.code).to.equal('forbidden');
    });
  });

  describe('bits of binary', () => {
    it('serves hosted bytes, and no others', async () => {
      const { adapter, source } = start();
      const fetchCid = (cid) => source.resolveCid({ cid, from: `${ADA}/desk`, signal });
      expect(adapter.host(red.bytes)).to.equal(red.cid);
      expect(await hashOf(await fetchCid(red.cid))).to.equal(red.hash);
      expect((await rejection(fetchCid(blue.cid))).code).to.equal('not-found');
    });

    it("puts the source's answer to a delivered request on the wire", async () => {
      const { adapter, source, wire } = start();
      const cid = await source.share(red.blob);
      adapter.deliver(
        `<iq type="get" id="q" from="${ADA}/desk"><data xmlns="urn:xmpp:bob" cid="${cid}"/></iq>`,
      );
      const reply = await until(() => wire.sent.find(({ attrs }) => attrs.id === 'q'));
      expect(reply.getChildText('data')).to.equal(red.base64);
    });
  });

  describe('a room', () => {
    const rooms = { [ROOM]: { photo: green.bytes, occupants: { Ada: red.bytes } } };
    const groupMessage = `<message to="${ROOM}" type="groupchat"><body>Hi</body></message>`;

    it('has a picture for itself, each occupant and the user', async () => {
      const contacts = { 'me@example.org': blue.bytes };
      const { adapter, exchange, pictureOf } = start({ rooms, contacts });
      await exchange(join('Me'), isSelf);
      const pictures = await Promise.all([ROOM, `${ROOM}/Ada`, `${ROOM}/Me`].map(pictureOf));
      expect(pictures).to.eql([green.hash, red.hash, blue.hash]);
      adapter.setPhoto(`${ROOM}/Ada`, blue.bytes);
      await until(async () => (await pictureOf(`${ROOM}/Ada`)) === blue.hash);
      expect(rooms[ROOM].occupants.Ada).to.equal(red.bytes);
    });

    it("sends the user's message back", async () => {
      const { exchange } = start({ rooms });
      await exchange(join('Me'), isSelf);
      const echo = await exchange(groupMessage, (stanza) => stanza.is('message'));
      expect([echo.attrs.from, echo.getChildText('body')]).to.eql([`${ROOM}/Me`, 'Hi']);
    });

    for (const [how, leave] of Object.entries({
      leaving: ({ exchange }) => exchange(`<presence type="unavailable" to="${ROOM}/Me"/>`, isSelf),
      'going unavailable': ({ exchange }) => exchange('<presence type="unavailable"/>', isSelf),
      'a reconnect': ({ adapter }) => (adapter.disconnect(), adapter.connect()),
    })) {
      it(`ignores the user's messages after ${how}`, async () => {
        const setup = start({ rooms });
        await setup.exchange(join('Me'), isSelf);
        await leave(setup);
        setup.adapter.send(groupMessage);
        await idle();
        expect(setup.wire.received.filter((stanza) => stanza.is('message'))).to.eql([]);
      });
    }

    for (const [condition, options, presence] of [
      ['item-not-found', {}, join('Me')],
      ['conflict', { rooms }, join('Ada')],
      ['not-authorized', { rooms: { [ROOM]: { password: 'scones' } } }, join('Me', 'jam')],
      [undefined, { rooms: { [ROOM]: { password: 'scones' } } }, join('Me', 'scones')],
    ]) {
      it(condition ? `refuses a join with ${condition}` : 'takes the right password', async () => {
        expect(conditionOf(await start(options).exchange(presence, endsJoin))).to.equal(condition);
      });
    }

    it('admits only on the right answer to an unused CAPTCHA', async () => {
      const { exchange } = start({ rooms: { [ROOM]: { captcha } } });
      const requestChallenge = () => exchange(join('Me'), (stanza) => stanza.getChild('captcha'));
      function solve(challenge, ocr) {
        const payload = `<captcha xmlns="urn:xmpp:captcha">${answer(challenge, { ocr })}</captcha>`;
        return `<iq type="set" id="a" to="${ROOM}">${payload}</iq>`;
      }

      const first = await requestChallenge();
      expect(first.getChildText('data')).to.equal(green.base64);
      expect(conditionOf(await exchange(solve(first, 'turnip'), endsJoin))).to.equal(
        'not-authorized',
      );
      expect(conditionOf(await exchange(solve(first, 'tulip'), conditionOf))).to.equal(
        'service-unavailable',
      );
      expect(isSelf(await exchange(solve(await requestChallenge(), 'tulip'), endsJoin))).to.equal(
        true,
      );
    });
  });

  describe('a service', () => {
    function service(options) {
      const { source } = start({ services: { 'example.net': options } });
      return (type, content = '') =>
        source.request(
          `<iq type="${type}" to="example.net">` +
            `<query xmlns="jabber:iq:register">${content}</query></iq>`,
        );
    }

    it('sends plain fields, and refuses a taken name', async () => {
      const ask = service({ fields: ['username', 'email'], taken: ['ada'] });
      const fields = (await ask('get')).getChild('query').getChildElements();
      expect(fields.map(({ name }) => name)).to.eql(['username', 'email']);
      expect((await rejection(ask('set', '<username>ada</username>'))).condition).to.equal(
        'conflict',
      );
      expect((await ask('set', '<username>mei</username>')).attrs.type).to.equal('result');
    });

    it('sends a data form if it has a CAPTCHA', async () => {
      const ask = service({ captcha });
      const submit = async (ocr) => ask('set', answer(await ask('get'), { username: 'mei', ocr }));
      expect((await rejection(submit('turnip'))).condition).to.equal('not-allowed');
      expect((await submit('tulip')).attrs.type).to.equal('result');
    });
  });
});
