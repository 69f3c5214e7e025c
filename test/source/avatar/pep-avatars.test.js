import { expect } from 'chai';
import {
  ADA,
  avatar,
  info,
  items,
  metadata,
  pepData,
  pepEvent,
  presence,
  pubsub,
  serveVCards,
  vCard,
} from '../../helpers/avatars.js';
import { reaches } from '../../helpers/page.js';
import { blue, capture, red, shown, shows } from '../../helpers/pictures.js';
import { idle } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const DESK = `${ADA}/desk`;
const published = (picture, from = ADA) => pepEvent(from, items(metadata(info(picture))));

describe('PEP avatars', () => {
  let wire;
  beforeEach(() => (wire = connect()));

  async function showingRed() {
    wire.source.keepContent(vCard(red));
    wire.source.keepContent(vCard(blue));
    wire.receive(published(red));
    const tag = avatar(wire);
    await shows(tag, 'red');
    return tag;
  }

  it('XEP-0084 §3.3, §3.4: are fetched by the id of their info, whatever else the item has', async () => {
    wire.receive(published(red));
    const tag = avatar(wire);
    const request = await wire.next();
    expect(request.attrs.to).to.equal(ADA);
    expect(request.getChild('pubsub').children.join()).to.equal(
      `<items node="urn:xmpp:avatar:data"><item id="${red.hash}"/></items>`,
    );
    wire.reply(request, pepData(red));
    await shows(tag, 'red');
  });

  it('XEP-0084 §3.3: come only from a bare JID, and from the own account where there is none', async () => {
    const tag = await showingRed();
    wire.receive(published(blue, DESK));
    wire.receive(published(blue).replace(`from='${ADA}'`, ''));
    await shows(avatar(wire, ME), 'blue');
    expect(shown(tag)).to.equal('red');
  });

  it('XEP-0084 §3.4: share the cache with vCard avatars', async () => {
    await showingRed();
    expect(wire.sent).to.eql([]);
  });

  it('XEP-0084 §3.2: prefer the info with no URL, and the last of several items', async () => {
    const tag = await showingRed();
    const infos = `<pointer/>${info(red, "url='https://example.org/a.png'")}${info(blue)}`;
    wire.receive(pepEvent(ADA, items(metadata('', 'old') + metadata(infos))));
    await shows(tag, 'blue');
  });

  it('XEP-0084 §3.4: are not fetched from the web unless the policy allows it', async () => {
    serveVCards(wire, {});
    wire.receive(pepEvent(ADA, items(metadata(info(red, "url='https://example.org/a.png'")))));
    await reaches(avatar(wire), 'blocked');
  });

  const UUID = '3F2B8C1E-7a54-4d09-9c1b-5e6f7a8b9c0d';
  const askedItem = (iq) => iq.getChild('pubsub').getChild('items').getChild('item').attrs.id;

  it('XEP-0084 §3.4: are asked for as their id was spelt', async () => {
    wire.receive(published({ hash: red.hash.toUpperCase() }));
    avatar(wire);
    expect(askedItem(await wire.next())).to.equal(red.hash.toUpperCase());
  });

  it('treat an id that is not a SHA-1 as a version, for that JID alone', async () => {
    const BO = 'bo@example.org';
    for (const [from, hash, picture, color] of [
      [ADA, UUID, red, 'red'],
      [BO, UUID, blue, 'blue'],
      [ADA, 'next', blue, 'blue'],
    ]) {
      wire.receive(published({ hash }, from));
      const tag = avatar(wire, from);
      const request = await wire.next();
      expect([request.attrs.to, askedItem(request)]).to.eql([from, hash]);
      wire.reply(request, pepData({ ...picture, hash }));
      await shows(tag, color);
      wire.receive(published({ hash }, from));
      wire.receive(presence(`${from}/desk`, hash));
    }
    await idle();
    expect(wire.sent).to.have.length(3);
  });

  it('are found for an account that has no other picture and sends no event', async () => {
    wire.onSend = (iq) => {
      const node = iq.getChild('pubsub')?.getChild('items').attrs.node ?? '';
      const answer = node.endsWith('metadata') ? pubsub(items(metadata(info(red)))) : pepData(red);
      setTimeout(() => wire.reply(iq, node ? answer : vCard()));
    };
    const tag = avatar(wire);
    const blob = await wire.source.resolveAvatar({ jid: ADA });
    await shows(tag, 'red');
    expect([blob.size, wire.sent.length]).to.eql([red.bytes.length, 3]);
  });

  it('are looked for once where there are none', async () => {
    wire.onSend = (iq) => setTimeout(() => wire.refuse(iq, 'item-not-found'));
    for (let i = 0; i < 3; i++) {
      await reaches(avatar(wire), 'empty');
      await idle();
    }
    expect(wire.sent.map(({ children }) => children[0].name)).to.eql(['vCard', 'pubsub']);
  });

  const refusals = {
    'is refused': (request) => wire.refuse(request, 'forbidden', 'auth'),
    'has no item': (request) => wire.reply(request, pubsub("<items node='urn:xmpp:avatar:data'/>")),
  };
  for (const [name, answer] of Object.entries(refusals)) {
    it(`come from the vCard where the data ${name}`, async () => {
      serveVCards(wire, { [ADA]: red });
      wire.receive(published(red));
      const tag = avatar(wire);
      answer(await wire.next());
      await shows(tag, 'red');
    });
  }

  const removals = {
    'empty metadata': items(metadata()),
    'a stop': items(metadata('<stop/>')),
    'a retraction': items("<retract id='current'/>"),
    'a purge': "<purge node='urn:xmpp:avatar:metadata'/>",
    'a deletion': "<delete node='urn:xmpp:avatar:metadata'/>",
  };
  for (const [name, event] of Object.entries(removals)) {
    it(`XEP-0084 §3.2: are removed by ${name}`, async () => {
      wire.receive(presence(DESK, red.hash));
      const tag = await showingRed();
      wire.receive(pepEvent(ADA, event));
      await reaches(tag, 'empty');
    });
  }

  it('stay when an older item is retracted, or another node is purged', async () => {
    const tag = await showingRed();
    wire.receive(pepEvent(ADA, items("<retract id='old'/>")));
    wire.receive(pepEvent(ADA, "<purge node='urn:xmpp:other'/>"));
    await idle();
    expect(shown(tag)).to.equal('red');
  });

  it('win over an empty photo, an absent one, and a hash that is stale', async () => {
    const tag = await showingRed();
    wire.receive(presence(DESK, ''));
    wire.receive(presence(DESK, null));
    wire.receive(presence(DESK, blue.hash, "<delay xmlns='urn:xmpp:delay'/>"));
    wire.receive(presence(DESK, blue.hash));
    await idle();
    expect(shown(tag)).to.equal('red');
    expect(wire.sent).to.eql([]);
  });

  for (const isEventFirst of [true, false]) {
    it(`are fetched though the vCard lacks them, with the event ${isEventFirst ? 'before' : 'after'} its reply`, async () => {
      wire.receive(presence(DESK, red.hash));
      const tag = avatar(wire);
      const request = await wire.next();
      if (isEventFirst) wire.receive(published(red));
      wire.reply(request, vCard());
      await idle();
      wire.receive(published(red));
      wire.reply(await wire.next(), pepData(red));
      await shows(tag, 'red');
    });
  }

  it('are replaced by a new hash in presence', async () => {
    const tag = await showingRed();
    wire.receive(presence(DESK, blue.hash));
    await shows(tag, 'blue');
  });

  for (const [picture, state] of [
    [red, 'loaded'],
    [undefined, 'empty'],
  ]) {
    it(`are ${state} once presence withdraws their hash, as the vCard says`, async () => {
      const tag = await showingRed();
      wire.receive(presence(DESK, red.hash));
      wire.receive(presence(DESK, ''));
      const request = await wire.next();
      expect(shown(tag)).to.equal('red');
      wire.reply(request, vCard(picture));
      wire.receive(presence(DESK, ''));
      await idle();
      expect([tag.state, wire.sent.length]).to.eql([state, 1]);
    });
  }

  it("follow ejabberd's stale empty photo and the event after it", async () => {
    const tag = avatar(wire, 'friend@localhost');
    wire.source.keepContent(await capture('ejabberd-vcard-photo-result'));
    wire.receive(await capture('ejabberd-presence-photo-empty-stale'));
    await reaches(tag, 'empty');
    wire.receive(await capture('ejabberd-pep-metadata-from-vcard'));
    await shows(tag, 'red');
  });
});
