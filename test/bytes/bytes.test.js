import { expect } from 'chai';
import { decodeBase64, encodeBase64 } from '../../src/bytes/base64.js';
import { hasHash, sha1 } from '../../src/bytes/hash.js';
import { inspect, sniff } from '../../src/bytes/sniff.js';
import { replace } from '../helpers/page.js';
import { digest, file, red } from '../helpers/pictures.js';

const bytes = (text) => Uint8Array.from(text, (sign) => sign.charCodeAt(0));
const noise = (length) => Uint8Array.from({ length }, (_, i) => (i * 131 + length) % 256);

describe('base64', () => {
  it('XEP-0231 §2.5: is written with no whitespace, and read with any', () => {
    const text = encodeBase64(noise(20_000));
    expect(text).to.match(/^[\w+/]+=$/);
    expect(decodeBase64(text.replace(/.{76}/g, '$&\r\n\t '))).to.eql(noise(20_000));
    for (const junk of ['AA*A', 'A', 'AA=A', 'AA-_'])
      expect(() => decodeBase64(junk)).to.throw(/base64/);
  });

  it('is the same where the browser has none built in', () => {
    const text = encodeBase64(noise(20_000));
    replace(Uint8Array, 'fromBase64', undefined);
    replace(Uint8Array.prototype, 'toBase64', undefined);
    expect([encodeBase64(noise(20_000)), decodeBase64(text)]).to.eql([text, noise(20_000)]);
  });

  it('takes 4 MiB and no more', () => {
    expect(decodeBase64(btoa('x'.repeat(4 << 20))).length).to.equal(4 << 20);
    expect(() => decodeBase64(btoa('x'.repeat((4 << 20) + 1)))).to.throw(/4 MiB/);
  });
});

describe('hashes', () => {
  it("agree with the browser's at every length around a block's end", async () => {
    const expected = [];
    for (const length of [0, 1, 55, 56, 63, 64, 65, 111, 112, 119, 120, 127, 128, 129, 5000]) {
      expect(sha1(noise(length))).to.equal(await digest('SHA-1', noise(length)));
      for (const bits of [256, 384, 512]) {
        expected.push([noise(length), await digest(`SHA-${bits}`, noise(length))]);
      }
    }
    replace(crypto, 'subtle', undefined);
    for (const [bytes, hash] of expected) expect(await hasHash(bytes, hash)).to.equal(true);
  });

  it('are checked without crypto.subtle', async () => {
    const hash = await digest('SHA-256', red.bytes);
    replace(crypto, 'subtle', undefined);
    expect(await hasHash(red.bytes, hash)).to.equal(true);
    expect(await hasHash(red.bytes, red.hash)).to.equal(true);
    expect(await hasHash(noise(9), hash)).to.equal(false);
  });
});

describe('sniffing', () => {
  const files = {
    'still.gif': ['image/gif', 24, false],
    'animated.gif': ['image/gif', 16, true],
    'animated.png': ['image/png', 16, true],
    'lossy.webp': ['image/webp', 24, false],
    'lossless.webp': ['image/webp', 24, false],
    'animated.webp': ['image/webp', 16, true],
    'photo.jpg': ['image/jpeg', 24, false],
  };
  for (const [name, [type, width, animated]] of Object.entries(files)) {
    it(`XEP-0153 §5: reads the header of ${name}`, async () => {
      const info = inspect((await file(name)).bytes);
      expect([info.type, info.width, info.height, !!info.animated]).to.eql([
        type,
        width,
        16,
        animated,
      ]);
    });
  }

  it('XEP-0153 §5: knows AVIF and HEIC, and not HTML', async () => {
    const avif = inspect((await file('photo.avif')).bytes);
    expect(avif.type).to.equal('image/avif');
    expect(avif.width).to.be.within(24, 64);
    expect(sniff((await file('photo.heic')).bytes)).to.equal('image/heic');
    expect(() => inspect(bytes('<html><svg/></html>')))
      .to.throw()
      .with.property('code', 'unsupported-type');
  });

  it('knows sound and video', () => {
    const heads = {
      'OggS\0': 'application/ogg',
      'RIFF1234WAVEfmt ': 'audio/wav',
      'ID3\x03': 'audio/mpeg',
      '\xff\xf3\x44': 'audio/mpeg',
      '\0\0\0\x10ftypM4A \0\0\0\0': 'audio/mp4',
      '\0\0\0\x14ftypdash\0\0\0\0mp42': 'video/mp4',
      '\x1aE\xdf\xa3\x01B\x82\x84webm': 'video/webm',
      '\x1aE\xdf\xa3\x01B\x82\x88matroska': 'video/x-matroska',
      RF641234WAVEds64: 'audio/wav',
      'fLaC\0': 'audio/flac',
      FORM1234AIFC: 'audio/aiff',
      'caff\0\x01': 'audio/x-caf',
      '#!AMR\n': 'audio/amr',
      '\xff\xf1\x50': 'audio/aac',
      '\xff\xfd\x90': 'audio/mpeg',
      '\0\0\0\x10ftypM4B \0\0\0\0': 'audio/mp4',
      '\0\0\0\x10ftypM4V \0\0\0\0': 'video/mp4',
      '\0\0\0\x10ftyp3gp4\0\0\0\0': 'video/mp4',
      '\0\0\0\x10ftypqt  \0\0\0\0': 'video/quicktime',
      '\0\0\0\x08wide': 'video/quicktime',
      '\xff\xfeh\0i\0': undefined,
      'BMW is a maker of cars': undefined,
    };
    for (const [head, type] of Object.entries(heads))
      expect(sniff(bytes(head)), head).to.equal(type);
  });

  it('XEP-0486 §4: knows SVG after any prolog', () => {
    const prolog = '\xef\xbb\xbf <?xml version="1.0"?><!-- > --><!DOCTYPE svg [<!ENTITY a "b">]>\n';
    expect(sniff(bytes(`${prolog}<svg/>`))).to.equal('image/svg+xml');
    expect(sniff(bytes(`\xff\xfe${[...'<svg>'].join('\0')}\0`))).to.equal('image/svg+xml');
    expect(sniff(bytes(`${prolog}<svgx/>`))).to.equal(undefined);
  });

  it('refuses too many pixels by the header, in each format', async () => {
    const patched = async (name, patch) => {
      const copy = (name ? await file(name) : red).bytes.slice();
      patch(new DataView(copy.buffer), (text) => String.fromCharCode(...copy).indexOf(text));
      return () => inspect(copy);
    };
    const pngOf = (width, height) =>
      patched('', (view) => view.setBigUint64(16, (BigInt(width) << 32n) | BigInt(height)));
    expect(await pngOf(8192, 2048)).to.not.throw();
    const bombs = await Promise.all([
      pngOf(4097, 4096),
      patched('photo.jpg', (view, find) => view.setUint32(find('\xff\xc0') + 5, 0x20002000)),
      patched('still.gif', (view, find) => view.setUint32(find(',') + 5, 0x20202020)),
      patched('lossy.webp', (view) => view.setUint32(26, 0x20202020)),
      patched('lossless.webp', (view) => view.setUint32(21, 0xffffff0f)),
      patched('animated.webp', (view) => view.setUint32(24, 0xffffffff)),
      patched('photo.avif', (view, find) => view.setUint32(find('ispe') + 8, 1 << 28)),
    ]);
    for (const bomb of bombs)
      expect(bomb)
        .to.throw(/pixels/)
        .with.property('code', 'too-large');
  });
});
