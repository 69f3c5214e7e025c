import { unlessThrows, XmppError } from '../error.js';
import { latin1, tooLargeItem } from './base64.js';
import { boxesAt } from './boxes.js';
import { fourCC } from './chunks.js';
import { areaOf, type ImageHeader, readImageHeader } from './image-header.js';
import { ITEM, MAX_ANIMATION_PIXELS } from './limits.js';
import { encodingOf } from './text.js';

export const SVG = 'image/svg+xml';
export const UNKNOWN_TYPE = 'application/octet-stream';

/** The start of a file is enough to tell its format. */
export const SNIFFED_BYTES = 65_536;

/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG\r\n\x1a\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^BM.{12}[\x0c-\x7c]\0\0\0/s, 'image/bmp'],
  [/^\0\0[\x01\x02]\0/, 'image/x-icon'],
  [/^(\xff\n|\0\0\0\fJXL )/, 'image/jxl'],
  [/^(II\*\0|MM\0\*)/, 'image/tiff'],
  [/^(RIFF|RIFX|RF64).{4}WAVE/s, 'audio/wav'],
  [/^FORM.{4}AIF/s, 'audio/aiff'],
  [/^caff\0/, 'audio/x-caf'],
  [/^fLaC/, 'audio/flac'],
  [/^#!AMR/, 'audio/amr'],
  [/^OggS/, 'application/ogg'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'audio/aac'],
  // Not FF FE, which starts a text in UTF-16 far more often than a frame of layer I.
  [/^(ID3|\xff[\xe2-\xfd\xff])/, 'audio/mpeg'],
  [/^\x1aE\xdf\xa3.{0,56}webm/s, 'video/webm'],
  [/^\x1aE\xdf\xa3/, 'video/x-matroska'],
  [/^\0.{3}(ftypqt|moov|mdat|wide)/s, 'video/quicktime'],
];
/* eslint-enable no-control-regex */

/** The brands of an ISO media file's `ftyp` box: AVIF, HEIC and MP4 all start with one. */
function brandsOf(bytes: Uint8Array): string[] {
  const box = latin1(bytes.subarray(0, Math.min(bytes[3]! + (bytes[2]! << 8), 256)));
  if (box.slice(4, 8) !== 'ftyp') return [];
  return (box.slice(8, 12) + box.slice(16)).match(/.{4}/gs) ?? [];
}

function isSvg(bytes: Uint8Array): boolean {
  const text = unlessThrows(RangeError, () =>
    new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, SNIFFED_BYTES)),
  );
  const prolog = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*(?:\[.*?\]\s*)?>/sy;
  let start = 0;
  while (text && prolog.test(text)) start = prolog.lastIndex;
  return /^<([\w-]+:)?svg[\s/>]/.test(text?.slice(start) ?? '');
}

/** Whether an MP4 or a Matroska file has a picture. Undefined if its tracks are not in the bytes. */
function hasVideoTrack(bytes: Uint8Array, type: string): boolean | undefined {
  if (/webm|matroska/.test(type)) {
    const head = latin1(bytes.subarray(0, SNIFFED_BYTES));
    // Each is the start of a CodecID element.
    return /\x86[\x80-\x9f]V_/.test(head) || (/\x86[\x80-\x9f]A_/.test(head) ? false : undefined);
  }
  const handlers = boxesAt(bytes, 'moov', 'trak', 'mdia', 'hdlr');
  return handlers.length ? handlers.some((box) => fourCC(box, 8) === 'vide') : undefined;
}

/** The media type that the bytes have, if it is one that we show. */
export function sniff(bytes: Uint8Array): string | undefined {
  const type = containerOf(bytes);
  const isSound = type?.startsWith('video/') && hasVideoTrack(bytes, type) === false;
  return isSound ? type!.replace('video/', 'audio/').replace('quicktime', 'mp4') : type;
}

function containerOf(bytes: Uint8Array): string | undefined {
  const head = latin1(bytes.subarray(0, 64));
  const signed = SIGNATURES.find(([signature]) => signature.test(head));
  if (signed) return signed[1];
  const brands = brandsOf(bytes);
  if (brands.includes('avif') || brands.includes('avis')) return 'image/avif';
  if (brands.some((brand) => /^(he[iv]|m[is]f1)/.test(brand))) return 'image/heic';
  // A video may list these among its other brands.
  if (/^M4[AB]/.test(brands[0] ?? '')) return 'audio/mp4';
  if (brands.length) return 'video/mp4';
  return isSvg(bytes) ? SVG : undefined;
}

export interface MediaInfo extends ImageHeader {
  type: string;
  size: number;
}

/** Whether `inspect` leaves a part of the check to `measure`, which loads on demand. */
export const needsMeasuring = (type: string) => /^image\/(svg|avif|bmp|x-icon|jxl|tiff)/.test(type);

/** The pixels that a browser holds for a picture: for an animation, those of three frames. */
export const pixelsOf = (header: ImageHeader) => areaOf(header) * (header.animated ? 3 : 1);

export function checkSize(info: MediaInfo, limits = ITEM) {
  const { type, width, height, frames = 1, animated } = info;
  if (!areaOf(info)) throw new XmppError('undecodable', `The ${type} data has no size.`);
  if (pixelsOf(info) > limits.pixels || areaOf(info) * frames > MAX_ANIMATION_PIXELS) {
    const limit = animated ? 'too many to animate' : `over ${limits.pixels} in all`;
    throw new XmppError('too-large', `The picture has ${width} × ${height} pixels, ${limit}.`);
  }
}

/** What received bytes are. Throws unless they are safe to hand to a decoder, or `needsMeasuring`. */
export function inspect(bytes: Uint8Array, limits = ITEM): MediaInfo {
  if (bytes.length > limits.bytes) throw tooLargeItem(limits.bytes);
  const type = sniff(bytes);
  if (!type)
    throw new XmppError('unsupported-type', 'The data is no known picture, sound or video.');
  const info = { type, size: bytes.length, ...readImageHeader(bytes, type) };
  if (info.width || (type.startsWith('image/') && !needsMeasuring(type))) checkSize(info, limits);
  return info;
}
