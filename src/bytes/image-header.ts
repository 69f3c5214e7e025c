import { unlessThrows } from '../error.js';
import { latin1 } from './base64.js';

export interface ImageHeader {
  width?: number;
  height?: number;
  animated?: boolean;
  frames?: number;
}

export type Reader = (view: DataView, bytes: Uint8Array) => ImageHeader;

export const viewOf = (bytes: Uint8Array) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const fourCC = (bytes: Uint8Array, at: number) => latin1(bytes.subarray(at, at + 4));

export const areaOf = ({ width = 0, height = 0 }: ImageHeader) => width * height;

/** Where a file gives several sizes, decoders differ on which counts. */
export const larger = (a: ImageHeader, b: ImageHeader) => (areaOf(b) > areaOf(a) ? b : a);

const png: Reader = (view, bytes) => {
  let [size, frames] = [{}, 0];
  for (let at = 8; at + 16 <= bytes.length; at += view.getUint32(at) + 12) {
    const chunk = fourCC(bytes, at + 4);
    if (chunk === 'fcTL') frames++;
    if (chunk === 'IHDR') {
      size = larger(size, { width: view.getUint32(at + 8), height: view.getUint32(at + 12) });
    }
  }
  return { ...size, frames, animated: frames > 0 };
};

const jpeg: Reader = (view) => {
  const START_OF_SCAN = 0xffda;
  let size = {};
  for (let at = 2; ;) {
    const marker = view.getUint16(at);
    if (marker === START_OF_SCAN) return size;
    if (marker >> 4 === 0xffc && ![0xffc4, 0xffc8, 0xffcc].includes(marker)) {
      size = larger(size, { width: view.getUint16(at + 7), height: view.getUint16(at + 5) });
    }
    // Decoders pass over padding, stray bytes and restart markers, so we must too.
    const hasLength = marker >= 0xffc0 && marker < 0xffff && (marker < 0xffd0 || marker > 0xffd9);
    at += hasLength ? 2 + view.getUint16(at + 2) : 1;
  }
};

const gif: Reader = (view, bytes) => {
  const [FRAME, EXTENSION] = [0x2c, 0x21];
  const word = (at: number) => view.getUint16(at, true);
  const palette = (flags = 0) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let [width, height, frames] = [word(6), word(8), 0];
  let at = 13 + palette(bytes[10]);
  while (at + 9 < bytes.length && (bytes[at] === FRAME || bytes[at] === EXTENSION)) {
    if (bytes[at] === FRAME) {
      // Browsers enlarge the canvas for a frame that sticks out of it.
      width = Math.max(width, word(at + 1) + word(at + 5));
      height = Math.max(height, word(at + 3) + word(at + 7));
      frames++;
      at += 9 + palette(bytes[at + 9]);
    }
    for (at += 2; bytes[at];) at += bytes[at]! + 1;
    at++;
  }
  return { width, height, frames, animated: frames > 1 };
};

const webp: Reader = (view, bytes) => {
  const bits = (at: number, shift: number, count: number) =>
    (view.getUint32(at, true) >>> shift) & ((1 << count) - 1);
  let [size, frames] = [{}, 0];
  for (let at = 12; at + 13 <= bytes.length;) {
    const chunk = fourCC(bytes, at);
    if (chunk === 'VP8X') {
      size = larger(size, { width: bits(at + 12, 0, 24) + 1, height: bits(at + 14, 8, 24) + 1 });
    } else if (chunk === 'VP8L') {
      size = larger(size, { width: bits(at + 9, 0, 14) + 1, height: bits(at + 9, 14, 14) + 1 });
    } else if (chunk === 'VP8 ') {
      size = larger(size, { width: bits(at + 14, 0, 14), height: bits(at + 14, 16, 14) });
    }
    // A frame holds chunks of its own, after its place and its duration.
    const length = chunk === 'ANMF' ? 16 : view.getUint32(at + 4, true);
    if (chunk === 'ANMF') frames++;
    at += 8 + length + (length % 2);
  }
  return { ...size, frames, animated: frames > 0 };
};

const heif: Reader = (view, bytes) => {
  const text = latin1(bytes);
  let size = {};
  // Each tile, thumbnail and alpha plane has an `ispe` box. The largest is the picture's.
  for (const { index } of text.matchAll(/ispe\0{4}.{8}/gs)) {
    size = larger(size, { width: view.getUint32(index + 8), height: view.getUint32(index + 12) });
  }
  return { ...size, animated: text.slice(8, view.getUint32(0)).includes('avis') };
};

const svg: Reader = (_, bytes) => ({
  animated: /[<:](animate|set\s)|@keyframes/.test(latin1(bytes)),
});

const READERS: Record<string, Reader> = {
  png,
  jpeg,
  gif,
  webp,
  avif: heif,
  heic: heif,
  'svg+xml': svg,
};

/** Has no size for what is no image, for a format that `measure` reads, and for a broken header. */
export function readImageHeader(bytes: Uint8Array, type: string): ImageHeader {
  return (
    unlessThrows(RangeError, () => READERS[type.replace('image/', '')]?.(viewOf(bytes), bytes)) ??
    {}
  );
}
