// Photos with all that a camera adds. The metadata is written here, and not by the library's code.
import { concatBytes } from '@noble/hashes/utils.js';
import ExifReader from 'exifreader';
import { replace } from './page.js';
import { colorAt } from './pictures.js';

export const SECRET = 'Kettlecam';

const text = (string) => Uint8Array.from(string, (char) => char.charCodeAt(0));
const join = (...parts) => concatBytes(...parts.map((part) => Uint8Array.from(part)));
const bigEndian = (value, length) =>
  Array.from({ length }, (_, at) => (value >>> (8 * (length - 1 - at))) & 0xff);
const littleEndian = (value, length) => bigEndian(value, length).reverse();

export const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
export const includes = (bytes, string) => new TextDecoder('latin1').decode(bytes).includes(string);

/** Little-endian Exif data with a camera, an orientation and a latitude. */
function exif(orientation) {
  const entry = (tag, type, count, value) =>
    [
      littleEndian(tag, 2),
      littleEndian(type, 2),
      littleEndian(count, 4),
      littleEndian(value, 4),
    ].flat();
  const directory = (...entries) => [entries.length, 0, ...entries.flat(), 0, 0, 0, 0];
  return join(
    text('II*\0\x08\0\0\0'),
    directory(entry(0x10f, 2, 10, 50), entry(0x112, 3, 1, orientation), entry(0x8825, 4, 1, 60)),
    text(`${SECRET}\0`),
    directory(entry(2, 5, 3, 78)),
    [52, 1, 31, 1, 12, 1].flatMap((value) => littleEndian(value, 4)),
  );
}

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/">${SECRET}</x:xmpmeta>`;

const segment = (marker, data) => join([0xff, marker], bigEndian(data.length + 2, 2), data);

function pngChunk(type, data) {
  const content = join(text(type), data);
  const step = (crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  const crc = content.reduce(
    (crc, byte) =>
      Array(8)
        .fill()
        .reduce(step, crc ^ byte),
    ~0,
  );
  return join(bigEndian(data.length, 4), content, bigEndian(~crc, 4));
}

const webpChunk = (type, data) =>
  join(text(type), littleEndian(data.length, 4), data, data.length % 2 ? [0] : []);

/** By type, functions that add metadata to a file in every place that the format has for it. */
export const addMetadata = {
  'image/jpeg': (bytes, orientation = 1) =>
    join(
      bytes.subarray(0, 2),
      segment(0xe0, text(`JFIF\0\x01\x01\0\0\x01\0\x01\x03\x01${SECRET}`)),
      segment(0xe1, join(text('Exif\0\0'), exif(orientation))),
      segment(0xe1, text(`http://ns.adobe.com/xap/1.0/\0${XMP}`)),
      segment(0xe2, text(`MPF\0${SECRET}`)),
      segment(0xed, text(`Photoshop 3.0\0${SECRET}`)),
      bytes.subarray(2, -2),
      segment(0xfe, text(SECRET)),
      bytes.subarray(-2),
      text(`ftypmp42${SECRET}`),
    ),
  'image/png': (bytes, orientation = 1) =>
    join(
      bytes.subarray(0, 33),
      pngChunk('eXIf', exif(orientation)),
      pngChunk('iTXt', text(`XML:com.adobe.xmp\0\0\0\0\0${XMP}`)),
      pngChunk('caBX', text(SECRET)),
      bytes.subarray(33, -12),
      pngChunk('tEXt', text(`Source\0${SECRET}`)),
      bytes.subarray(-12),
      text(SECRET),
    ),
  'image/webp'(bytes, orientation = 1) {
    const chunks = join(
      bytes.subarray(12, 8 + new DataView(bytes.buffer).getUint32(4, true)),
      webpChunk('EXIF', exif(orientation)),
      webpChunk('XMP ', text(XMP)),
    );
    chunks[8] |= 12;
    return join(
      text('RIFF'),
      littleEndian(chunks.length + 4, 4),
      text('WEBP'),
      chunks,
      text(SECRET),
    );
  },
  'image/gif': (bytes) =>
    join(
      bytes.subarray(0, -1),
      text(`!\xfe\x09${SECRET}\0!\xff\x0bXMP DataXMP\x09${SECRET}\0;${SECRET}`),
    ),
};

/** A photo that is stored with red at the top left, green at the top right, and blue below. */
export async function cameraPhoto({
  type = 'image/jpeg',
  width = 80,
  height = 40,
  orientation,
  name = 'IMG_1.jpg',
} = {}) {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  for (const [color, x, y] of [
    ['#f00', 0, 0],
    ['#0f0', width / 2, 0],
    ['#00f', 0, height / 2],
  ]) {
    context.fillStyle = color;
    context.fillRect(x, y, width, height);
  }
  const bytes = await bytesOf(await context.canvas.convertToBlob({ type }));
  return new File([addMetadata[type](bytes, orientation)], name, { type });
}

/** The size of a picture as it shows, and the colours of its corners. */
export async function lookOf(blob) {
  const picture = await createImageBitmap(blob);
  const corners = [0.1, 0.9].flatMap((y) => [0.1, 0.9].map((x) => colorAt(picture, x, y)));
  return { width: picture.width, height: picture.height, corners };
}

/** The Exif tags that an independent reader finds in a file. */
export async function metadataIn(blob) {
  // It would read XMP with a DOMParser, which the page's policy forbids.
  const options = { expanded: true, excludeTags: { xmp: true } };
  return Object.keys(ExifReader.load(await blob.arrayBuffer(), options).exif ?? {});
}

/** Until the test ends, a canvas reads back as noise, as in a browser that resists fingerprinting. */
export function scrambleCanvas() {
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const { convertToBlob } = OffscreenCanvas.prototype;
  const noise = (width, height) =>
    new ImageData(
      new Uint8ClampedArray(width * height * 4).map(() => Math.random() * 256),
      width,
    );
  replace(prototype, 'getImageData', (x, y, width, height) => noise(width, height));
  replace(OffscreenCanvas.prototype, 'convertToBlob', function (options) {
    const copy = new OffscreenCanvas(this.width, this.height);
    copy.getContext('2d').putImageData(noise(this.width, this.height), 0, 0);
    return convertToBlob.call(copy, options);
  });
}
