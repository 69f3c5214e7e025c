import { expect } from 'chai';
import { memoryAdapter } from '../../../src/adapters/memory/index.js';
import { ContentCache, XmppSource } from '../../../src/source/index.js';
import { wav } from '../../helpers/files.js';
import { cleanUp, create, replace } from '../../helpers/page.js';
import {
  addMetadata,
  bytesOf,
  cameraPhoto,
  includes,
  lookOf,
  metadataIn,
  scrambleCanvas,
  SECRET,
} from '../../helpers/photos.js';
import { file as fixture, png } from '../../helpers/pictures.js';
import { rejection } from '../../helpers/wait.js';

const CLEAN = { stripMetadata: true };

/** A source whose upload service records what it is asked for, and what it stores. */
function service({ rewrite = (url) => url, ...options } = {}) {
  const adapter = memoryAdapter(options);
  const [slots, stored] = [[], []];
  adapter.watch(
    (stanza) => stanza.getChild('request') && slots.push(stanza.getChild('request').attrs),
  );
  adapter.watch((stanza) => {
    const get = stanza.getChild('slot')?.getChild('get');
    if (get) get.attrs.url = rewrite(get.attrs.url);
  });
  adapter.wrapTransport = (web) => ({
    ...web,
    put: async (_, file) => (stored.push(file), { status: 201 }),
  });
  const source = new XmppSource(adapter, { cache: new ContentCache() });
  cleanUp(() => source.dispose());
  return { source, slots, stored };
}

async function send(file, options) {
  const { source, slots, stored } = service();
  const { url, elements } = await source.upload(file, options);
  const [sims, sfs] = [elements[2]?.getChild('media-sharing'), elements[3]].map((each) =>
    each?.getChild('file'),
  );
  const bytes = await bytesOf(stored[0]);
  return { url, elements, sims, sfs, slot: slots[0], bytes, blob: new Blob([bytes], stored[0]) };
}

describe('upload with stripMetadata', () => {
  it('is off by default', async () => {
    const photo = await cameraPhoto();
    const { blob, bytes } = await send(photo);
    expect(bytes).to.eql(await bytesOf(photo));
    expect(await metadataIn(blob)).to.include.members(['GPSLatitude', 'Make']);
  });

  for (const orientation of [1, 2, 3, 4, 5, 6, 7, 8]) {
    for (const type of ['image/jpeg', 'image/png']) {
      it(`leaves only orientation ${orientation} in ${type}, and scales it upright`, async () => {
        const photo = await cameraPhoto({ type, orientation });
        const look = await lookOf(photo);
        const clean = await send(photo, CLEAN);
        expect(await metadataIn(clean.blob)).to.eql(orientation > 1 ? ['Orientation'] : []);
        expect([await lookOf(clean.blob), includes(clean.bytes, SECRET)]).to.eql([look, false]);
        const scaled = await send(photo, { ...CLEAN, maxSide: 40 });
        const half = { ...look, width: look.width / 2, height: look.height / 2 };
        expect([await lookOf(scaled.blob), includes(scaled.bytes, SECRET)]).to.eql([half, false]);
        expect(scaled.sfs.getChildText('width')).to.equal(`${half.width}`);
      });
    }
  }

  for (const [name, type] of [
    ['animated.png', 'image/png'],
    ['animated.webp', 'image/webp'],
    ['animated.gif', 'image/gif'],
  ]) {
    it(`gives back the very bytes of ${name} without its metadata, and does not scale it`, async () => {
      const original = await fixture(name);
      const { bytes } = await send(new Blob([addMetadata[type](original.bytes)]), {
        ...CLEAN,
        maxSide: 2,
      });
      expect(bytes).to.eql(original.bytes.slice(0, bytes.length));
      expect(await lookOf(new Blob([bytes]))).to.eql(await lookOf(original.blob));
    });
  }

  it('keeps the scan of a JPEG as it is encoded', async () => {
    const original = await fixture('photo.jpg');
    const { bytes } = await send(new Blob([addMetadata['image/jpeg'](original.bytes)]), CLEAN);
    expect(bytes.slice(-200)).to.eql(original.bytes.slice(-200));
  });

  it('keeps the orientation of a WebP', async () => {
    const photo = new Blob([addMetadata['image/webp']((await fixture('animated.webp')).bytes, 6)]);
    expect(await metadataIn((await send(photo, CLEAN)).blob)).to.eql(['Orientation']);
  });

  for (const name of ['photo.heic', 'photo.tiff', 'photo.avif', 'photo.jxl']) {
    it(`encodes ${name} anew if the browser can decode it, and else refuses it`, async () => {
      const { blob } = await fixture(name);
      const { source, slots } = service();
      const upload = source.upload(new File([blob], name), CLEAN);
      if (await createImageBitmap(blob).catch(() => false)) {
        await upload;
        expect(`${slots[0].filename} ${slots[0]['content-type']}`).to.match(
          /^photo\.(jpg image\/jpeg|png image\/png)$/,
        );
      } else {
        expect([(await rejection(upload)).code, slots]).to.eql(['unsupported-type', []]);
      }
    });
  }

  it('refuses a photo that is cut short, an animation that it cannot clean, and a raw photo', async () => {
    const { source, slots } = service();
    for (const file of [
      (await cameraPhoto()).slice(0, 150),
      (await fixture('animated.avif')).blob,
      new File([`FUJIFILMCCD-RAW ${SECRET}`], 'DSCF1.RAF'),
      new File([SECRET], 'a', { type: 'image/jp2' }),
    ]) {
      expect((await rejection(source.upload(file, CLEAN))).code).to.equal('unsupported-type');
    }
    expect(slots).to.eql([]);
  });

  it('sends other files unchanged', async () => {
    for (const blob of [
      new Blob([SECRET]),
      (await fixture('clip.webm')).blob,
      (await fixture('v3.bmp')).blob,
    ]) {
      expect((await send(blob, { ...CLEAN, maxSide: 1920 })).bytes).to.eql(await bytesOf(blob));
    }
  });
});

describe('upload with maxSide', () => {
  async function pixelsOf(blob) {
    const picture = await createImageBitmap(blob);
    const context = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
    context.drawImage(picture, 0, 0);
    return context.getImageData(0, 0, picture.width, picture.height).data;
  }

  it('leaves a photo that fits as it is', async () => {
    const photo = await cameraPhoto();
    expect((await send(photo, { maxSide: 80 })).bytes).to.eql(await bytesOf(photo));
  });

  it('keeps transparency', async () => {
    const { blob } = await send(
      (await png((context) => context.fillRect(0, 0, 50, 100), 100)).blob,
      { maxSide: 10 },
    );
    const pixels = await pixelsOf(blob);
    expect([blob.type, pixels.length, pixels[3], pixels.at(-1)]).to.eql(['image/png', 400, 255, 0]);
  });

  it('turns fine stripes into an even grey', async () => {
    const stripes = await png(
      (context) => {
        context.fillRect(0, 0, 1000, 100);
        context.fillStyle = 'white';
        for (let x = 0; x < 1000; x += 2) context.fillRect(x, 0, 1, 100);
      },
      1000,
      100,
    );
    const reds = (await pixelsOf((await send(stripes.blob, { maxSide: 170 })).blob)).filter(
      (_, at) => at % 4 === 0,
    );
    expect(Math.max(...reds) - Math.min(...reds)).to.be.below(60);
  });

  it('refuses a side that is no size', async () => {
    for (const maxSide of [0, -1, NaN]) {
      expect((await rejection(send(await cameraPhoto(), { maxSide }))).code).to.equal('invalid');
    }
  });

  it('decodes one photo at a time', async () => {
    const [{ source }, photo, decode] = [
      service(),
      await cameraPhoto({ width: 400 }),
      createImageBitmap,
    ];
    const [decoded, counts] = [[], []];
    replace(window, 'createImageBitmap', async (input, ...more) => {
      const picture = await decode(input, ...more);
      if (picture.width >= 200 && input instanceof Blob) decoded.push(picture);
      counts.push(decoded.filter(({ width }) => width).length);
      return picture;
    });
    await Promise.all([1, 2, 3, 4, 5].map(() => source.upload(photo, { maxSide: 200 })));
    expect([decoded.length, Math.max(...counts)]).to.eql([10, 1]);
  });
});

describe('where a canvas reads back as noise', () => {
  it('a photo is cleaned and not scaled, and has a size but no preview', async () => {
    const photo = await cameraPhoto({ orientation: 6 });
    scrambleCanvas();
    const { blob, sfs, sims } = await send(photo, { ...CLEAN, maxSide: 20 });
    expect([await lookOf(blob), await metadataIn(blob)]).to.eql([
      await lookOf(photo),
      ['Orientation'],
    ]);
    expect([
      sfs.getChildText('width'),
      sfs.getChild('thumbnail'),
      sims.getChild('thumbnail'),
    ]).to.eql(['40', undefined, undefined]);
  });

  it('an avatar is refused', async () => {
    const photo = await cameraPhoto();
    scrambleCanvas();
    expect(await rejection(service().source.publishAvatar(photo))).to.include({
      code: 'undecodable',
      condition: 'canvas',
    });
  });
});

describe('the message of an upload', () => {
  it('has the description', async () => {
    const { sims, sfs } = await send(await cameraPhoto(), { description: 'Tea & cake' });
    expect([sims, sfs].map((file) => file.getChildText('desc'))).to.eql([
      'Tea & cake',
      'Tea & cake',
    ]);
  });

  it("has a sound's length", async () => {
    const { sims, sfs } = await send(new Blob([wav(150_044).bytes]));
    expect([
      sfs.getChildText('length'),
      sims.getChildText('duration'),
      sfs.getChild('width'),
    ]).to.eql(['1500', 'PT1.5S', undefined]);
  });

  it("has a video's upright size, its length and a preview", async function () {
    if (!create('video').canPlayType('video/mp4; codecs="avc1.42E01E"')) this.skip();
    const { sims, sfs } = await send((await fixture('turned.mp4')).blob);
    const [width, height, length] = ['width', 'height', 'length'].map((name) =>
      Number(sfs.getChildText(name)),
    );
    expect([width > 0, width < height, length > 0]).to.eql([true, true, true]);
    expect([sims, sfs].map((file) => file.getChild('thumbnail')?.attrs['media-type'])).to.eql([
      'image/thumbhash',
      'image/png',
    ]);
  });

  it('is sent without them for a video that the browser cannot read', async () => {
    const { sfs } = await send(new File(['No video'], 'a.mp4', { type: 'video/mp4' }));
    expect([sfs.getChildText('name'), sfs.getChild('length')]).to.eql(['a.mp4', undefined]);
  });
});

describe('XEP-0454: upload with encrypt', () => {
  const ENCRYPT = { encrypt: true };
  const secret = () => new File([SECRET], 'Diary.txt', { type: 'text/plain' });

  it('stores only bytes that the key in the link decrypts, and tells the server only the extension', async () => {
    const { url, elements, slot, blob, bytes } = await send(secret(), ENCRYPT);
    const [, hex] = /^aesgcm:\/\/upload\.example\.org\/[\d-]+\/[\d-]+\.txt#([\da-f]{88})$/.exec(
      url,
    );
    const ivAndKey = Uint8Array.from(hex.match(/../g), (byte) => parseInt(byte, 16));
    const key = await crypto.subtle.importKey('raw', ivAndKey.slice(12), 'AES-GCM', false, [
      'decrypt',
    ]);
    const plain = await crypto.subtle.decrypt(
      { name: 'AES-GCM', iv: ivAndKey.slice(0, 12) },
      key,
      bytes,
    );
    expect([new TextDecoder().decode(plain), includes(bytes, SECRET), elements]).to.eql([
      SECRET,
      false,
      [],
    ]);
    expect([slot.size, slot['content-type'], blob.type]).to.eql([
      '25',
      'application/octet-stream',
      'application/octet-stream',
    ]);
    expect((await send(secret(), ENCRYPT)).url).to.not.contain(hex.slice(24));
  });

  it('counts the tag against the limit, and sends nothing in the clear when it cannot encrypt', async () => {
    const [small, plain, insecure] = [
      service({ maxUpload: 24 }),
      service({ rewrite: (url) => url.replace('https', 'http') }),
      service(),
    ];
    expect(await rejection(small.source.upload(secret(), ENCRYPT))).to.include({
      code: 'too-large',
      limit: 24,
    });
    expect(await rejection(plain.source.upload(secret(), ENCRYPT))).to.include({
      code: 'forbidden',
      condition: 'no-https',
    });
    replace(crypto, 'subtle', undefined);
    expect(await rejection(insecure.source.upload(secret(), ENCRYPT))).to.include({
      condition: 'no-crypto',
    });
    expect([small.stored, plain.stored, insecure.stored]).to.eql([[], [], []]);
  });
});
