import { expect } from 'chai';
import { connectAccount } from '../../helpers/account.js';
import { avatar, photo, ROOM } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { reaches } from '../../helpers/page.js';
import { blue, colorAt, file, png, red, shown, shows } from '../../helpers/pictures.js';
import { idle, rejection } from '../../helpers/wait.js';
import { connect, errorXml, ME } from '../../helpers/wire.js';

const PEP = "<identity category='pubsub' type='pep'/>";

const noisy = (width, height) =>
  png(
    (context) => {
      const tile = context.createImageData(width, height);
      for (let i = 0, seed = 1; i < tile.data.length; i++) {
        seed = (seed * 48271) % 2147483647;
        tile.data[i] = i % 4 === 3 ? 255 : seed % 256;
      }
      context.putImageData(tile, 0, 0);
    },
    width,
    height,
  );

describe('publishing an avatar', () => {
  it('XEP-0054 §3.2, XEP-0153 §4.5: changes PHOTO alone, in the vCard as it is at that moment', async () => {
    const account = connectAccount({ vCard: '<FN>Old</FN>' });
    const rest = '<FN>Me &amp; I</FN><X-TEA xmlns="urn:x" kind="green"><a/>\n</X-TEA>';
    account.vCard = `<vCard xmlns="vcard-temp">${rest}<PHOTO><EXTVAL>https://example.org/</EXTVAL></PHOTO></vCard>`;
    const hash = await account.source.publishAvatar(red.blob);
    const stored = await account.picture();
    expect(hash).to.equal(stored.hash);
    expect(account.vCard).to.equal(`<vCard xmlns="vcard-temp">${rest}${photo(stored)}</vCard>`);
    expect(account.sets()[0].attrs.to).to.equal(undefined);
    expect(await account.source.publishAvatar(null)).to.equal('');
    expect(account.vCard).to.equal(`<vCard xmlns="vcard-temp">${rest}</vCard>`);
  });

  it('XEP-0153 §3.1: announces after the upload, and shows with no download', async () => {
    const account = connectAccount();
    const tag = avatar(account, ME);
    await reaches(tag, 'empty');
    account.listener.decorate('<presence/>');
    await idle();
    account.sent.length = 0;
    const hash = await account.source.publishAvatar(red.blob);
    await shows(tag, 'red');
    const steps = account.sent.map((s) => `${s.attrs.type ?? s.name} ${s.children[0].name}`);
    expect(steps).to.eql(['get query', 'get vCard', 'set vCard', 'presence x']);
    expect(account.sent[3].toString()).to.contain(hash);
  });

  it('XEP-0153 §4.2: uploads a picture once, and goes back to an earlier one in the order asked', async () => {
    const account = connectAccount();
    await Promise.all([red, red, blue, red].map(({ blob }) => account.source.publishAvatar(blob)));
    expect(account.sets()).to.have.length(3);
    expect(colorAt((await account.picture()).image)).to.equal('red');
  });

  it('XEP-0153 §4.6: fits a photo to 96 pixels and 8,000 bytes, counted after base64', async () => {
    const account = connectAccount();
    await account.source.publishAvatar((await noisy(130, 100)).blob);
    const { image, base64, type } = await account.picture();
    expect([image.width, image.height, type]).to.eql([96, 96, 'image/jpeg']);
    expect(base64.length).to.be.below(8000);
  });

  it('fits a 3000 × 4000 photo to a budget that the host raises', async () => {
    const account = connectAccount();
    const tile = await createImageBitmap((await noisy(300, 400)).blob);
    const canvas = Object.assign(document.createElement('canvas'), { width: 3000, height: 4000 });
    canvas.getContext('2d').drawImage(tile, 0, 0, 3000, 4000);
    const large = await new Promise((resolve) => canvas.toBlob(resolve, 'image/jpeg'));
    await account.source.publishAvatar(large, { size: 512, maxBytes: 64_000 });
    const { image, base64 } = await account.picture();
    expect(base64.length).to.be.within(8000, 63_999);
    expect(image.width).to.equal(image.height).and.be.within(97, 512);
  }).timeout(30_000);

  it('turns a photo upright, and drops its metadata', async () => {
    const account = connectAccount();
    await account.source.publishAvatar((await file('sideways.jpg')).blob);
    const { image, base64 } = await account.picture();
    expect([image.width, image.height]).to.eql([32, 32]);
    expect([colorAt(image, 0.9, 0.1), colorAt(image, 0.1, 0.9)]).to.eql(['red', 'blue']);
    expect(atob(base64)).to.not.match(/SECRET|exif/i);
  });

  it('rasterises an SVG', async () => {
    const account = connectAccount();
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><path d="M0 0h2v2H0z" fill="blue"/></svg>';
    await account.source.publishAvatar(new Blob([svg]));
    expect(colorAt((await account.picture()).image)).to.equal('blue');
  });

  it('refuses what it cannot read or fit, and sends nothing', async () => {
    const account = connectAccount();
    const codeOf = async (...args) => (await rejection(account.source.publishAvatar(...args))).code;
    expect(await codeOf(new Blob(['text']))).to.equal('unsupported-type');
    expect(await codeOf(new Blob([red.bytes.slice(0, 20)]))).to.equal('undecodable');
    expect(await codeOf(new Blob([new Uint8Array(50_000_001)]))).to.equal('too-large');
    expect(await codeOf(red.blob, { maxBytes: 20 })).to.equal('too-large');
    expect(await codeOf(undefined)).to.equal('invalid');
    expect(account.sets()).to.eql([]);
    expect(
      (await rejection(connect({ online: false }).source.publishAvatar(red.blob))).code,
    ).to.equal('offline');
  });

  it('XEP-0054 §3.2: writes nothing where the vCard could not be read, unless there is none', async () => {
    const [account, clock] = [connectAccount({ timeout: 500 }), fakeTimeouts()];
    for (const condition of ['internal-server-error', undefined]) {
      account.refuseWith = (iq) => !condition || !account.refuse(iq, condition);
      await Promise.all([rejection(account.source.publishAvatar(red.blob)), clock.advance(500)]);
    }
    expect(account.sets()).to.eql([]);
    account.refuseWith = (iq) => iq.attrs.type === 'get' && !account.refuse(iq, 'item-not-found');
    await account.source.publishAvatar(red.blob);
    expect(account.sets()).to.have.length(1);
  });

  it('XEP-0054 §3.2: does not treat a temporary error as a missing vCard', async () => {
    const account = connectAccount();
    account.refuseWith = (iq) => !account.refuse(iq, 'service-unavailable', 'wait');
    await rejection(account.source.publishAvatar(red.blob));
    expect(account.sets()).to.eql([]);
  });

  it('does not go to an account that signs in meanwhile', async () => {
    const account = connectAccount();
    const published = account.source.publishAvatar(red.blob);
    account.listener.online('you@example.org/web');
    expect([(await rejection(published)).code, account.sets()]).to.eql(['offline', []]);
  });

  it('keeps the old picture when the upload is refused, and says why', async () => {
    const account = connectAccount({ vCard: photo(red) });
    const tag = avatar(account, ME);
    await shows(tag, 'red');
    account.refuseWith = (iq) =>
      iq.attrs.type === 'set' && !account.refuse(iq, 'not-acceptable', 'modify');
    expect((await rejection(account.source.publishAvatar(blue.blob))).message).to.contain(
      'not-acceptable',
    );
    expect(shown(tag)).to.equal('red');
    expect(account.listener.decorate('<presence/>').toString()).to.contain(red.hash);
  });

  it('puts the old vCard back where a server stores one that it refuses as too large', async () => {
    const account = connectAccount({ vCard: photo(red) });
    const before = account.vCard;
    account.refuseWith = (iq) => {
      if (account.sets().length !== 1) return false;
      account.vCard = iq.children.join();
      const error = errorXml('not-acceptable').replace('>', "><payload-too-big xmlns='urn:x'/>");
      return !account.receive(`<iq type='error' id='${iq.attrs.id}'>${error}</iq>`);
    };
    expect((await rejection(account.source.publishAvatar(blue.blob))).code).to.equal('too-large');
    expect(account.vCard).to.equal(before);
  });

  const published = (account) =>
    account.sets().flatMap((iq) => iq.getChild('pubsub')?.getChild('publish') ?? []);

  it('XEP-0084 §3, XEP-0398 §2–5: goes to PEP too, data first, where the server does not convert', async () => {
    const account = connectAccount({ disco: PEP });
    const hash = await account.source.publishAvatar(red.blob);
    const [data, metadata] = published(account).map((publish) => publish.getChild('item'));
    const { base64, bytes } = await account.picture();
    expect([data.attrs.id, data.getChildText('data', 'urn:xmpp:avatar:data')]).to.eql([
      hash,
      base64,
    ]);
    expect(metadata.getChild('metadata').getChild('info').attrs).to.include({
      id: hash,
      bytes: `${bytes.length}`,
      type: 'image/png',
    });
  });

  it("XEP-0486 §3.2–3.3: sets a room's picture, and not the user's", async () => {
    const account = connectAccount({ disco: "<identity category='conference' type='text'/>" });
    await account.source.publishAvatar(blue.blob, { jid: ROOM });
    expect(account.sets().map(({ attrs }) => attrs.to)).to.eql([ROOM]);
    await Promise.all([
      shows(avatar(account, ROOM), 'blue'),
      reaches(avatar(account, ME), 'empty'),
    ]);
  });
});
