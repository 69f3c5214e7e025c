import { optional, XmppError } from '../error.js';
import { type Bytes, latin1, tooLargeItem } from './base64.js';
import { type ImageHeader, readImageHeader } from './image-header.js';
import { MAX_ITEM_BYTES, MAX_ITEM_PIXELS } from './limits.js';
import { encodingOf } from './text.js';

export const SVG = 'image/svg+xml';

/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG\r\n\x1a\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^RIFF.{4}WAVE/s, 'audio/wav'],
  [/^OggS/, 'application/ogg'],
  [/^(ID3|\xff[\xe2\xe3\xea\xeb\xf2\xf3\xfa\xfb])/, 'audio/mpeg'],
  [/^\x1aE\xdf\xa3.{0,56}webm/s, 'video/webm'],
];
/* eslint-enable no-control-regex */

/** The brands of an ISO media file's `ftyp` box: AVIF, HEIC and MP4 all start with one. */
export function brandsOf(bytes: Uint8Array): string[] {
  const box = latin1(bytes.subarray(0, Math.min(bytes[3]! + (bytes[2]! << 8), 256)));
  if (box.slice(4, 8) !== 'ftyp') return [];
  return (box.slice(8, 12) + box.slice(16)).match(/.{4}/gs) ?? [];
}

function isSvg(bytes: Uint8Array): boolean {
  const text = optional(() => new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 65536)));
  const prolog = /\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*(?:\[.*?\]\s*)?>/sy;
  let start = 0;
  while (text && prolog.test(text)) start = prolog.lastIndex;
  return /^<([\w-]+:)?svg[\s/>]/.test(text?.slice(start) ?? '');
}

/** The media type that the bytes have, if it is one that we show. */
export function sniff(bytes: Uint8Array): string | undefined {
  const head = latin1(bytes.subarray(0, 64));
  const signed = SIGNATURES.find(([signature]) => signature.test(head));
  if (signed) return signed[1];
  const brands = brandsOf(bytes);
  if (brands.includes('avif') || brands.includes('avis')) return 'image/avif';
  if (brands.includes('M4A ')) return 'audio/mp4';
  if (brands.some((brand) => /^(mp4|iso)/.test(brand))) return 'video/mp4';
  return isSvg(bytes) ? SVG : undefined;
}

export interface MediaInfo extends ImageHeader {
  type: string;
  size: number;
}

/** What received bytes are. Throws unless they are safe to hand to a decoder. */
export function inspect(bytes: Uint8Array): MediaInfo {
  if (bytes.length > MAX_ITEM_BYTES) throw tooLargeItem();
  const type = sniff(bytes);
  if (!type)
    throw new XmppError('unsupported-type', 'The data is no known picture, sound or video.');
  const header = readImageHeader(bytes, type);
  const { width = 0, height = 0 } = header;
  if (width * height > MAX_ITEM_PIXELS) {
    throw new XmppError(
      'too-large',
      `The picture has ${width} × ${height} pixels, over 4096 × 4096.`,
    );
  }
  return { type, size: bytes.length, ...header };
}

/** Received bytes under the type that they have. Throws as `inspect` does. */
export const toBlob = (bytes: Bytes) => new Blob([bytes], { type: inspect(bytes).type });
