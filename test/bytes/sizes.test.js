import { expect } from 'chai';
import { latin1 } from '../../src/bytes/base64.js';
import { measure } from '../../src/bytes/measure.js';
import { inspect, needsMeasuring } from '../../src/bytes/sniff.js';
import { file, red } from '../helpers/pictures.js';

const bytesOf = (text) => Uint8Array.from(text, (sign) => sign.charCodeAt(0));
const textOf = async (name) => latin1((await file(name)).bytes);
const big = (number) => latin1(new Uint8Array(Uint32Array.of(number).buffer).reverse());
const little = (number) => latin1(new Uint8Array(Uint32Array.of(number).buffer));
const put = (text, at, part) => text.slice(0, at) + part + text.slice(at + part.length);

/** As the tags do it. */
function read(text) {
  const info = inspect(bytesOf(text));
  return needsMeasuring(info.type) ? measure(bytesOf(text), info) : info;
}

const refuses = (text, code = 'too-large') =>
  expect(() => read(text))
    .to.throw()
    .with.property('code', code);

const png = latin1(red.bytes);
const hugePng = put(png, 16, big(9000) + big(9000));

describe("a picture's size", () => {
  const types = {
    'os2.bmp': 'image/bmp',
    'v3.bmp': 'image/bmp',
    'v5.bmp': 'image/bmp',
    'icon.ico': 'image/x-icon',
    'photo.jxl': 'image/jxl',
    'boxed.jxl': 'image/jxl',
    'photo.tiff': 'image/tiff',
  };
  for (const [name, type] of Object.entries(types)) {
    it(`is read from ${name}`, async () => {
      expect(read(await textOf(name))).to.include({ type, width: 24, height: 16, pixels: 384 });
    });
  }

  it('is read from a bitmap whose rows run from the top', async () => {
    const bitmap = await textOf('v3.bmp');
    expect(read(put(bitmap, 22, little(-16))).height).to.equal(16);
    refuses(put(bitmap, 22, little(-1e6)));
  });

  it('is that of the PNG in an icon or a bitmap', async () => {
    const directory = (await textOf('icon.ico')).slice(0, 22);
    expect(read(directory + png).width).to.equal(16);
    refuses(directory + hugePng);
    refuses(put(directory, 2, '\x02') + hugePng);
    refuses(put((await textOf('v3.bmp')).slice(0, 54), 30, little(5)) + hugePng);
  });

  it('is held to the limit in JPEG XL, TIFF and HEIC', async () => {
    refuses('\xff\n\xfe\xff\xff\xff\x03\xff');
    const entry = (tag) => `\x01${tag}\0\x04${big(1)}${big(9000)}`;
    refuses(`MM\0*${big(8)}\0\x02${entry('\0')}${entry('\x01')}`);
    const heic = await textOf('photo.heic');
    refuses(put(heic, heic.indexOf('ispe') + 8, big(1 << 28)));
  });

  it('is the largest that the file gives', async () => {
    refuses(png.slice(0, 33) + hugePng.slice(8));
    refuses(`${png.slice(0, 8)}${big(8)}CgBI${big(1)}${big(1)}${big(0)}${hugePng.slice(8)}`);
    const jpeg = await textOf('photo.jpg');
    const scan = jpeg.indexOf('\xff\xda');
    refuses(`${jpeg.slice(0, scan)}\xff\xc0\0\x08\x08    \0${jpeg.slice(scan)}`);
    const webp = await textOf('animated.webp');
    refuses(put(webp, webp.search(/VP8[L ]/), `VP8L${little(10)}/\xff\xff\xff\x0f`));
  });

  it("is that of an AVIF's own data, whatever its boxes say", async () => {
    const understated = async (name) =>
      (await textOf(name)).replace(/(?<=ispe\0{4}).{8}/gs, big(8) + big(8));
    expect(read(await understated('large.avif'))).to.include({ width: 640, height: 480 });
    const onlyTracks = (await understated('animated.avif')).replace('iloc', 'free');
    expect(read(onlyTracks)).to.include({ width: 256, height: 192, animated: true });
  });

  it('must be there', async () => {
    for (const name of [...Object.keys(types), 'photo.jpg', 'lossy.webp']) {
      refuses((await textOf(name)).slice(0, name === 'photo.jxl' ? 3 : 18), 'undecodable');
    }
    for (const name of ['photo.avif', 'photo.heic']) {
      refuses((await textOf(name)).replaceAll('ispe', 'free'), 'undecodable');
    }
    refuses(put(png, 16, big(0)), 'undecodable');
  });
});

describe('an animation', () => {
  const gif = (side, frames) => {
    const size = little(side * 0x10001);
    return `GIF89a${size}\0\0\0${`,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0`.repeat(frames)};`;
  };

  it('has its frames counted', async () => {
    for (const name of ['animated.gif', 'animated.png', 'animated.webp']) {
      expect(read(await textOf(name)).frames, name).to.equal(2);
    }
    expect(read(await textOf('animated.jxl')).animated).to.equal(true);
    expect(read(await textOf('photo.jxl')).animated).to.equal(false);
  });

  it('may be long or large, and not both', () => {
    for (const text of [gif(512, 4000), gif(2048, 200), gif(4096, 1)]) read(text);
    refuses(gif(2048, 2000));
    refuses(gif(4096, 2));
  });
});
