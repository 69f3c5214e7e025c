// Each format has a list of what is kept, since metadata can be in a chunk of any other name.
import { concatBytes } from '@noble/hashes/utils.js';
import { unlessThrows } from '../../error.js';
import { type Bytes, latin1 } from '../base64.js';
import {
  GIF_FRAME,
  gifBlocks,
  JPEG_END_OF_IMAGE,
  JPEG_START_OF_SCAN,
  jpegSegments,
  pngChunks,
  viewOf,
  webpChunks,
} from '../chunks.js';
import { utf8 } from '../text.js';
import { EXIF_PREFIX, onlyOrientation } from './exif.js';

/** Returns the pieces of the clean file. */
type Stripper = (bytes: Bytes) => Bytes[];

function uint32(value: number, isLittle = false): Bytes {
  const bytes = new Uint8Array(4);
  viewOf(bytes).setUint32(0, value, isLittle);
  return bytes;
}

const [APP0, APP1, APP2, APP14] = [0xe0, 0xe1, 0xe2, 0xee];

const jpegSegment = (type: number, data: Uint8Array) =>
  concatBytes(Uint8Array.of(0xff, type), uint32(data.length + 2).subarray(2), data);

function cleanJpegSegment(type: number, segment: Bytes): Bytes | undefined {
  if (type < APP0) return segment;
  const data = segment.subarray(4);
  const is = (app: number, name: string) =>
    type === app && latin1(data.subarray(0, name.length)) === name;
  // These two say what the colours mean.
  if (is(APP2, 'ICC_PROFILE\0') || is(APP14, 'Adobe')) return segment;
  // The last two bytes are the size of a thumbnail that follows them.
  if (is(APP0, 'JFIF\0')) return jpegSegment(type, Uint8Array.of(...data.subarray(0, 12), 0, 0));
  const exif = is(APP1, EXIF_PREFIX) && onlyOrientation(data);
  return exif ? jpegSegment(type, concatBytes(utf8(EXIF_PREFIX), exif)) : undefined;
}

/** What follows the picture's end, such as a second picture or a motion photo's video, is dropped. */
const jpeg: Stripper = (bytes) => {
  const pieces = [bytes.subarray(0, 2)];
  let scanStart: number | undefined;
  for (const { type, start, end } of jpegSegments(bytes)) {
    if (scanStart) pieces.push(bytes.subarray(scanStart, start));
    if (type === JPEG_END_OF_IMAGE) return [...pieces, bytes.subarray(start, start + 2)];
    const clean = cleanJpegSegment(type, bytes.subarray(start, end));
    if (clean) pieces.push(clean);
    scanStart = type === JPEG_START_OF_SCAN ? end : undefined;
  }
  return scanStart ? [...pieces, bytes.subarray(scanStart)] : pieces;
};

const PNG_KEPT = /IHDR|PLTE|IDAT|IEND|tRNS|acTL|fcTL|fdAT|pHYs|bKGD/;
const PNG_COLOR = /gAMA|cHRM|sRGB|iCCP|sBIT|cICP|mDCV|cLLI/;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function pngChunk(type: string, data: Uint8Array): Bytes {
  const content = concatBytes(utf8(type), data);
  return concatBytes(uint32(data.length), content, uint32(crc32(content)));
}

const png: Stripper = (bytes) => {
  const pieces = [bytes.subarray(0, 8)];
  for (const { type, start, end } of pngChunks(bytes)) {
    if (PNG_KEPT.test(type) || PNG_COLOR.test(type)) pieces.push(bytes.subarray(start, end));
    const exif = type === 'eXIf' && onlyOrientation(bytes.subarray(start + 8, end));
    if (exif) pieces.push(pngChunk(type, exif));
    if (type === 'IEND') break;
  }
  return pieces;
};

const WEBP_KEPT = /VP8[ LX]|ALPH|ANIM|ANMF|ICCP/;
const [WEBP_HAS_EXIF, WEBP_HAS_XMP] = [8, 4];

const webp: Stripper = (file) => {
  const view = viewOf(file);
  const bytes = file.subarray(0, 8 + view.getUint32(4, true));
  const chunks: Bytes[] = [];
  let exif: Bytes | undefined;
  let frameEnd = 0;
  for (const { type, start, end } of webpChunks(bytes)) {
    if (type === 'ANMF') frameEnd = start + 8 + view.getUint32(start + 4, true);
    if (start < frameEnd || WEBP_KEPT.test(type)) chunks.push(bytes.slice(start, end));
    else if (type === 'EXIF') exif = onlyOrientation(bytes.subarray(start + 8, end));
  }
  const [first] = chunks;
  if (first && latin1(first.subarray(0, 4)) === 'VP8X') {
    first[8] = (first[8]! & ~WEBP_HAS_EXIF & ~WEBP_HAS_XMP) | (exif ? WEBP_HAS_EXIF : 0);
    if (exif) chunks.push(concatBytes(utf8('EXIF'), uint32(exif.length, true), exif));
  }
  const size = chunks.reduce((sum, { length }) => sum + length, 4);
  return [utf8('RIFF'), uint32(size, true), utf8('WEBP'), ...chunks];
};

/** The extensions for a frame's timing, and for how often an animation loops. */
const GIF_KEPT = /^!(\xf9|\xff\v(NETSCAPE2\.0|ANIMEXTS1\.0))/;

const gif: Stripper = (bytes) => {
  const blocks = [...gifBlocks(bytes)];
  const kept = blocks
    .map(({ start, end }) => bytes.subarray(start, end))
    .filter((block) => block[0] === GIF_FRAME || GIF_KEPT.test(latin1(block.subarray(0, 14))));
  return [bytes.subarray(0, blocks[0]?.start ?? 0), ...kept, utf8(';')];
};

const STRIPPERS: Record<string, Stripper> = {
  'image/jpeg': jpeg,
  'image/png': png,
  'image/webp': webp,
  'image/gif': gif,
};

/**
 * Drops all that is not needed to show a picture, and leaves its pixels as they are encoded.
 * Returns undefined for another format, and for a file that is cut short in a header.
 */
export function stripMetadata(bytes: Bytes, type: string): Blob | undefined {
  const pieces = unlessThrows(RangeError, () => STRIPPERS[type]?.(bytes));
  return pieces && new Blob(pieces, { type });
}
