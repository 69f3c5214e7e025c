import { expect } from 'chai';
import '../../../src/elements/cid-img/index.js';
import { hashOf } from '../../../src/protocol/bob/data.js';
import { ContentCache } from '../../../src/source/index.js';
import { avatar, departure, MUC, occupant, presence, ROOM, vCard } from '../../helpers/avatars.js';
import { mount, part, reaches, replace } from '../../helpers/page.js';
import { blue, digest, red, shows } from '../../helpers/pictures.js';
import { rejection, until } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const [BOB, TMP, OLD] = ['urn:xmpp:bob', 'urn:xmpp:tmp:bob', 'urn:xmpp:tmp:data-element'];
const [ADA, EVE] = ['ada@example.org/desk', 'eve@example.org/den'];
const UUID = '0b6a5c1e-7d52-4c0e-9c55-3f1d2a8e4b77@example.org';

const data = (cid, { base64 }, xmlns = BOB, more = '') =>
  `<data xmlns='${xmlns}' cid='${cid}' ${more}>${base64}</data>`;
const message = (from, content) => `<message from='${from}'>${content}</message>`;

describe('Bits of Binary', () => {
  let wire, cache;
  beforeEach(() => (wire = connect({ cache: (cache = new ContentCache()) })));
  const image = (cid, from, more) =>
    mount('xmpp-cid-img', { source: wire.source, cid, from, ...more });
  const has = (cid, from) => !!wire.source.peekCid({ cid, from });

  it('XEP-0231 §2.5–2.6: reads four algorithms in any case, and treats other cids as opaque', () => {
    const hex = (length) => 'Ab'.repeat(length / 2);
    const claims = (name, length, domain = 'BOB.xmpp.org') =>
      hashOf(`${name}+${hex(length)}@${domain}`);
    for (const [name, length] of [
      ['SHA1', 40],
      ['sha-1', 40],
      ['sha-256', 64],
      ['sha-384', 96],
      ['Sha-512', 128],
    ]) {
      expect(claims(name, length)).to.equal(hex(length).toLowerCase());
    }
    expect([
      claims('md5', 32),
      claims('sha1', 64),
      claims('sha3-256', 64),
      claims('sha1', 40, 'b'),
    ]).to.eql(Array(4).fill(undefined));
  });

  it('XEP-0231 §2.2, §2.1: asks the full JID once, for the cid that a URI names', async () => {
    const tags = [image(`CID:${red.cid.replace('@', '%40')}`, ADA), image(red.cid, ADA)];
    const request = await wire.next();
    expect(request.attrs.to).to.equal(ADA);
    expect(request.children.join()).to.equal(`<data xmlns="${BOB}" cid="${red.cid}"/>`);
    wire.reply(request, data(red.cid, red));
    await Promise.all(tags.map((tag) => shows(tag, 'red')));
    expect(wire.sent).to.have.length(1);
  });

  it('XEP-0231 §2.1: refuses a reply with another cid, and remembers that', async () => {
    const tag = image(red.cid, ADA);
    wire.reply(await wire.next(), data(blue.cid, blue));
    await Promise.all([reaches(tag, 'error'), reaches(image(red.cid, ADA), 'error')]);
    expect([tag.error.code, wire.sent.length]).to.eql(['invalid', 1]);
  });

  it('XEP-0231 §2.5, §2.1: caches data with no type from messages, presence and IQs, but not from errors', () => {
    wire.receive(message(ADA, data('a', red) + data('empty', { base64: '' })));
    wire.receive(presence(ADA, undefined, data('b', red, TMP)));
    wire.receive(
      `<iq type='set' from='${ADA}'><query xmlns='urn:x'>${data('c', red, OLD)}</query></iq>`,
    );
    wire.receive(`<message type='error' from='${ADA}'>${data('d', red)}</message>`);
    expect(['a', 'b', 'c', 'd', 'empty'].map((cid) => has(cid, ADA))).to.eql([
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it('XEP-0231 §2.4: serves verified bytes to every sender, as one entry with an avatar', async () => {
    const waiting = image(red.cid, EVE);
    await wire.next();
    wire.receive(message(ADA, data(red.cid.toUpperCase(), red)));
    const face = avatar(wire, 'bo@example.org', { stanza: vCard(red) });
    await Promise.all([shows(waiting, 'red'), shows(face, 'red')]);
    expect(part(face, 'image').src).to.equal(part(waiting, 'image').src);
    expect(cache.stats).to.include({ entries: 1 });
  });

  it('XEP-0231 §2.4: verifies the longer hashes too', async () => {
    const cid = `sha-512+${await digest('SHA-512', red.bytes)}@bob.xmpp.org`;
    wire.receive(message(EVE, data(cid, blue)));
    wire.receive(message(ADA, data(cid, red)));
    await until(() => has(cid));
    await shows(image(cid, 'bo@example.org/a'), 'red');
  });

  it('XEP-0231 §2.5: shows bytes that do not match for their sender alone, and does not ask again', async () => {
    const tag = image(red.cid, EVE);
    wire.reply(await wire.next(), data(red.cid, blue));
    await shows(tag, 'blue');
    await shows(image(red.cid, EVE), 'blue');
    expect([has(red.cid, ADA), has(blue.cid, ADA), wire.sent.length]).to.eql([false, false, 1]);
  });

  it('XEP-0231 §2.4: keys opaque cids and the oldest dialect by the full JID', async () => {
    wire.receive(message(ADA, data(UUID, red) + data(red.cid, red, OLD)));
    wire.receive(message(EVE, data(UUID, blue)));
    await Promise.all([shows(image(UUID, ADA), 'red'), shows(image(UUID, EVE), 'blue')]);
    expect([has(UUID, 'ada@example.org/phone'), has(red.cid, ADA), has(red.cid, EVE)]).to.eql([
      false,
      true,
      false,
    ]);
  });

  it("XEP-0045 §7.6: moves an occupant's data to a new nick, and forgets it when they leave", () => {
    wire.receive(occupant('sam'));
    wire.receive(message(`${ROOM}/sam`, data(UUID, red)));
    wire.receive(departure('sam', "<item nick='samuel'/><status code='303'/>"));
    expect([has(UUID, `${ROOM}/sam`), has(UUID, `${ROOM}/samuel`)]).to.eql([false, true]);
    wire.receive(departure('samuel'));
    expect(has(UUID, `${ROOM}/samuel`)).to.equal(false);
  });

  it("XEP-0045 §7.6: does not trust an occupant's data across a rejoin", () => {
    wire.receive(message(`${ROOM}/sam`, data(UUID, red)));
    wire.listener.decorate(`<presence to='${ROOM}/me'><x xmlns='${MUC}'/></presence>`);
    expect(has(UUID, `${ROOM}/sam`)).to.equal(false);
  });

  it('XEP-0231 §2.4: caches data for its max-age, and across reconnects where it has none', () => {
    const ages = { zero: '0', minute: '60', junk: '-1' };
    wire.receive(
      message(
        ADA,
        Object.entries(ages)
          .map(([cid, age]) => data(cid, red, BOB, `max-age='${age}'`))
          .join(''),
      ),
    );
    wire.receive(message(ADA, data(blue.cid, blue, BOB, "max-age='60'")));
    const kept = () => [...Object.keys(ages), blue.cid].filter((cid) => has(cid, ADA));
    expect(kept()).to.eql(['minute', 'junk', blue.cid]);
    wire.listener.offline();
    wire.listener.online(ME, false);
    const later = Date.now() + 61_000;
    replace(Date, 'now', () => later);
    expect(kept()).to.eql(['junk']);
  });

  it('XEP-0231 §2.4: shows data with a max-age of 0 with its stanza, and does not cache it', async () => {
    await shows(
      image(red.cid, ADA, { stanza: message(ADA, data(red.cid, red, BOB, "max-age='0'")) }),
      'red',
    );
    expect(has(red.cid, ADA)).to.equal(false);
  });

  it('XEP-0231 §3: falls back through the dialects, and remembers the one that worked', async () => {
    wire.onSend = ({ attrs, children: [request] }) => {
      if (request.attrs.xmlns === OLD)
        wire.reply({ name: 'iq', attrs }, `<data xmlns='${OLD}'>${red.base64}</data>`);
      else
        wire.refuse(
          { name: 'iq', attrs },
          wire.sent.length > 1 ? 'feature-not-implemented' : 'service-unavailable',
        );
    };
    await shows(image(UUID, ADA), 'red');
    await shows(image('other', ADA), 'red');
    expect(wire.sent.map(({ children }) => children[0].attrs.xmlns)).to.eql([BOB, TMP, OLD, OLD]);
  });

  it('XEP-0231 §3, XEP-0030 §3.1: asks in the dialect that a sender used or advertises', async () => {
    wire.receive(message(ADA, data(UUID, { base64: '' }, OLD)));
    wire.receive(
      `<iq type='result' from='${EVE}'><query xmlns='http://jabber.org/protocol/disco#info'><feature var='${TMP}'/></query></iq>`,
    );
    [ADA, EVE].forEach((from) => image(UUID, from));
    await until(() => wire.sent.length === 2);
    expect(wire.sent.map(({ children }) => children[0].attrs.xmlns)).to.eql([OLD, TMP]);
  });

  const wrappers = {
    'XEP-0297 §3: a forwarded message': [EVE, '', ADA, false],
    'XEP-0280 §7–8: a carbon from the own account': ['me@example.org', 'received', ADA, true],
    'XEP-0280 §7–8: a carbon from an own resource': ['me@example.org/phone', 'sent', ADA, false],
    'XEP-0280 §7–8: a carbon from a stranger': ['eve@example.org', 'received', ADA, false],
    'XEP-0313 §8.2: the own archive': ['me@example.org', 'result', ADA, true],
    "XEP-0313 §8.2: a room's archive, for an occupant": [ROOM, 'result', `${ROOM}/sam`, true],
    "XEP-0313 §8.2: a room's archive, for an outsider": [ROOM, 'result', ADA, false],
    'XEP-0313 §8.2: an occupant who poses as the archive': [
      `${ROOM}/eve`,
      'result',
      `${ROOM}/sam`,
      false,
    ],
  };
  for (const [name, [outer, wrapper, inner, isTrusted]] of Object.entries(wrappers)) {
    it(`${name} ${isTrusted ? 'is' : 'is not'} trusted to name its sender`, async () => {
      const forwarded = `<forwarded xmlns='urn:xmpp:forward:0'>${message(inner, data(UUID, red))}</forwarded>`;
      const xmlns = wrapper === 'result' ? 'urn:xmpp:mam:2' : 'urn:xmpp:carbons:2';
      const stanza = message(
        outer,
        wrapper ? `<${wrapper} xmlns='${xmlns}'>${forwarded}</${wrapper}>` : forwarded,
      );
      wire.receive(stanza);
      await reaches(image(undefined, undefined, { stanza }), isTrusted ? 'loaded' : 'empty');
      expect([has(UUID, inner), has(UUID, outer)]).to.eql([isTrusted, false]);
    });
  }

  it('limits the size of the unverified data that it caches', () => {
    const big = { base64: 'A'.repeat(400_000) };
    for (let i = 0; i < 40; i++) wire.receive(message(EVE, data(`${i}`, big)));
    expect([has('0', EVE), has('39', EVE)]).to.eql([false, true]);
  });

  describe('serving', () => {
    const ask = (cid, xmlns = BOB) =>
      wire.listener.answer(
        `<iq type='get' id='q' from='${ADA}'><data xmlns='${xmlns}' ${cid ? `cid='${cid}'` : ''}/></iq>`,
      );
    const condition = (reply) => reply.getChild('error')?.children[0].name;

    it('XEP-0231 §2.3: serves shared data in the requested dialect, until it is unshared', async () => {
      expect(await wire.source.share(red.blob, { maxAge: 60 })).to.equal(red.cid);
      for (const xmlns of [BOB, TMP, OLD]) {
        expect(ask(red.cid, xmlns).toString()).to.equal(
          `<iq xmlns="jabber:client" type="result" to="${ADA}" id="q"><data xmlns="${xmlns}" cid="${red.cid}" type="image/png" max-age="60">${red.base64}</data></iq>`,
        );
      }
      await shows(image(red.cid, ME), 'red');
      wire.source.unshare(red.cid);
      expect(condition(ask(red.cid))).to.equal('item-not-found');
    });

    it('writes a max-age that is a number, whatever it is given', async () => {
      for (const maxAge of [Infinity, NaN, -1, 1e30]) {
        await wire.source.share(red.blob, { maxAge });
        expect(ask(red.cid).getChild('data').attrs['max-age']).to.match(/^\d{1,10}$/);
      }
    });

    it("gives a media element the picture's own size", async () => {
      const { width, height } = await createImageBitmap(red.blob);
      const element = wire.source.mediaElement(await wire.source.share(red.blob));
      expect(`${element}`).to.contain(`width="${width}"`).and.contain(`height="${height}"`);
    });

    it('answers an empty set as it would a get, since Movim sends one', async () => {
      await wire.source.share(red.blob);
      const set = (base64) =>
        wire.listener.answer(
          `<iq type='set' id='q' from='${ADA}'>${data(red.cid, { base64 })}</iq>`,
        );
      expect([`${set('')}`, set(blue.base64)]).to.eql([`${ask(red.cid)}`, undefined]);
    });

    it('XEP-0231 §2.3: never serves the cache, and refuses a request with no cid', () => {
      wire.receive(message(EVE, data(red.cid, red)));
      expect([condition(ask(red.cid)), condition(ask())]).to.eql(['item-not-found', 'bad-request']);
    });

    it('XEP-0231 §2.1: shares 8 KiB, and more only when told to', async () => {
      const blob = (size) => new Blob([new Uint8Array(size)]);
      await wire.source.share(blob(8192));
      await wire.source.share(blob(8193), { maxBytes: 9000 });
      expect((await rejection(wire.source.share(blob(8193)))).code).to.equal('too-large');
    });

    it('builds the elements that carry and refer to shared data', async () => {
      const { source } = wire;
      const cid = await source.share(red.blob);
      const stanza = message(
        ADA,
        `${source.xhtmlElement(cid, { alt: 'A <spot>', width: 30 })}${source.dataElement(cid)}`,
      );
      const tag = mount('xmpp-cid-img', { stanza });
      await shows(tag, 'red');
      expect(part(tag, 'image')).to.include({ alt: 'A <spot>', width: 30 });
      expect(source.mediaElement(cid, { height: 9 }).toString()).to.equal(
        `<media xmlns="urn:xmpp:media-element" height="9"><uri type="image/png">cid:${cid}</uri></media>`,
      );
    });
  });
});
