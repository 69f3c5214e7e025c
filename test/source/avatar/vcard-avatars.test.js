import { expect } from 'chai';
import { ADA, avatar, presence, serveVCards, vCard } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { part, reaches, replace } from '../../helpers/page.js';
import { blue, capture, green, red, shown, shows } from '../../helpers/pictures.js';
import { frame, idle } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const DESK = `${ADA}/desk`;

describe('vCard avatars', () => {
  let wire;
  beforeEach(() => (wire = connect()));

  it('XEP-0153 §2, XEP-0054 §3.1: cost one request to the bare JID for twenty tags', async () => {
    wire.receive(presence(DESK, red.hash));
    const tags = Array.from({ length: 20 }, () => avatar(wire, DESK));
    const request = await wire.next();
    expect(request.attrs).to.include({ type: 'get', to: ADA });
    expect(request.children.join()).to.equal('<vCard xmlns="vcard-temp"/>');
    wire.reply(request, vCard(red));
    await Promise.all(tags.map((tag) => shows(tag, 'red')));
    expect(new Set(tags.map((tag) => part(tag, 'image').src)).size).to.equal(1);
    expect(wire.sent).to.have.length(1);
  });

  it('XEP-0153 §2: are asked for once with no hash, and not again when it comes', async () => {
    serveVCards(wire, { [ADA]: red });
    await shows(avatar(wire), 'red');
    wire.receive(presence(DESK, red.hash));
    await shows(avatar(wire), 'red');
    expect(wire.sent).to.have.length(1);
  });

  it('are not asked for while no tag shows them', async () => {
    wire.receive(presence(DESK, red.hash));
    await idle();
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0153 §3.1: hit the cache with a hash in upper case and whitespace', async () => {
    wire.source.keepContent(vCard(red));
    wire.receive(presence(DESK, `\n ${red.hash.toUpperCase()} `));
    await shows(avatar(wire), 'red');
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0153 §4.1: change only for a hash or an empty photo', async () => {
    serveVCards(wire, { [ADA]: red });
    wire.receive(presence(DESK, red.hash));
    const tag = avatar(wire);
    await shows(tag, 'red');
    for (const photo of [undefined, null, 'current', `${blue.hash}0`])
      wire.receive(presence(DESK, photo));
    wire.receive(`<presence type='unavailable' from='${DESK}'/>`);
    wire.receive(presence(DESK, '').replace('from', "type='error' from"));
    await idle();
    expect(shown(tag)).to.equal('red');
    wire.receive(presence(DESK, ''));
    await reaches(tag, 'empty');
    expect(wire.sent).to.have.length(1);
  });

  it('change live, with the old picture in every frame until the new one', async () => {
    wire.source.keepContent(vCard(red));
    wire.receive(presence(DESK, red.hash));
    const tag = avatar(wire);
    await shows(tag, 'red');
    wire.receive(presence(DESK, blue.hash));
    const request = await wire.next();
    idle().then(() => wire.reply(request, vCard(blue)));
    while (shown(tag) === 'red') await frame();
    expect(shown(tag)).to.equal('blue');
  });

  it('drop a reply that comes after a newer hash', async () => {
    wire.receive(presence(DESK, red.hash));
    const tag = avatar(wire);
    const first = await wire.next();
    wire.receive(presence(DESK, blue.hash));
    wire.reply(await wire.next(), vCard(blue));
    wire.reply(first, vCard(red));
    await idle();
    await Promise.all([shows(tag, 'blue'), shows(avatar(wire), 'blue')]);
  });

  for (const [name, first, requests] of [
    ['that hash', red, 1],
    ['another', green, 2],
  ]) {
    it(`merge a hash with a request in flight, whose reply has ${name}`, async () => {
      const tag = avatar(wire);
      const request = await wire.next();
      wire.receive(presence(DESK, red.hash));
      await idle();
      serveVCards(wire, { [ADA]: red });
      wire.reply(request, vCard(first));
      await shows(tag, 'red');
      expect(wire.sent).to.have.length(requests);
    });
  }

  it('show a mismatch for its sender alone, and do not ask again', async () => {
    serveVCards(wire, { [ADA]: blue, 'bo@example.org': red });
    wire.receive(presence(DESK, red.hash));
    await shows(avatar(wire), 'blue');
    for (const hash of [red.hash, '', red.hash]) wire.receive(presence(DESK, hash));
    await shows(avatar(wire), 'blue');
    wire.receive(presence('bo@example.org/a', red.hash));
    await shows(avatar(wire, 'bo@example.org'), 'red');
    expect(wire.sent.map(({ attrs }) => attrs.to)).to.eql([ADA, 'bo@example.org']);
  });

  it('remember hashes that have no picture, however they alternate', async () => {
    serveVCards(wire, {});
    const tag = avatar(wire);
    for (const { hash } of [red, blue, red, blue, red]) {
      wire.receive(presence(DESK, hash));
      await idle();
    }
    expect(tag.state).to.equal('empty');
    expect(wire.sent).to.have.length(2);
  });

  for (const condition of ['item-not-found', 'service-unavailable']) {
    it(`XEP-0054 §3.1: treat ${condition} as no picture`, async () => {
      const tag = avatar(wire);
      wire.refuse(await wire.next(), condition);
      await Promise.all([reaches(tag, 'empty'), reaches(avatar(wire), 'empty')]);
      expect(wire.sent.filter((iq) => iq.getChild('vCard'))).to.have.length(1);
    });
  }

  it('XEP-0054 §3.1: ask for the vCard of the user with no address', async () => {
    const tag = avatar(wire, ME);
    const request = await wire.next();
    expect(request.attrs.to).to.equal(undefined);
    wire.reply(request, vCard(red));
    await shows(tag, 'red');
  });

  it('show as soon as anyone supplies the bytes', async () => {
    wire.receive(presence(DESK, red.hash));
    const tag = avatar(wire);
    await wire.next();
    wire.receive(
      `<message from='bo@example.org/a'><data xmlns='urn:xmpp:bob' cid='${red.cid}'>${red.base64}</data></message>`,
    );
    await shows(tag, 'red');
  });

  it('XEP-0297 §3: do not change for a forwarded presence', async () => {
    wire.receive(presence(DESK, ''));
    const forwarded = `<forwarded xmlns='urn:xmpp:forward:0'>${presence(DESK, red.hash)}</forwarded>`;
    wire.receive(`<message from='${ADA}'>${forwarded}</message>`);
    wire.receive(`<message><received xmlns='urn:xmpp:carbons:2'>${forwarded}</received></message>`);
    await reaches(avatar(wire), 'empty');
    expect(wire.sent).to.eql([]);
  });

  it('are learnt from what the host ingests', async () => {
    wire.source.ingest(await capture('ejabberd-vcard-photo-result'));
    wire.source.ingest('not XML');
    await shows(avatar(wire, 'friend@localhost'), 'red');
    expect(wire.sent).to.eql([]);
  });

  it('work without crypto.subtle and crypto.randomUUID', async () => {
    replace(crypto, 'subtle', undefined);
    replace(crypto, 'randomUUID', undefined);
    serveVCards(wire, { [ADA]: red });
    await shows(avatar(wire), 'red');
  });

  it('never show the previous person in a tag that is reused', async () => {
    serveVCards(wire, { [ADA]: red });
    const tag = avatar(wire);
    await shows(tag, 'red');
    wire.onSend = undefined;
    tag.jid = 'bo@example.org';
    await tag.updateComplete;
    expect(part(tag, 'image')).to.equal(undefined);
    expect(part(tag, 'initials').textContent).to.equal('B');
  });

  it('come as typed Blobs to a caller of the source', async () => {
    serveVCards(wire, { [ADA]: red });
    const { signal } = new AbortController();
    const blob = await wire.source.resolveAvatar({ jid: ADA, signal });
    expect([blob.type, blob.size]).to.eql(['image/png', red.bytes.length]);
    const clock = fakeTimeouts();
    const none = wire.source.resolveAvatar({ jid: 'bo@example.org', signal });
    await clock.advance(2000);
    expect(await none).to.equal(null);
  });
});
