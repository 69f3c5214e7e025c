import { unlessThrows } from '../error.js';
import { latin1 } from './base64.js';
import {
  GIF_FRAME,
  gifBlocks,
  JPEG_START_OF_SCAN,
  jpegSegments,
  pngChunks,
  viewOf,
  webpChunks,
} from './chunks.js';

export interface ImageHeader {
  width?: number;
  height?: number;
  animated?: boolean;
  frames?: number;
}

export type Reader = (view: DataView, bytes: Uint8Array) => ImageHeader;

export const areaOf = ({ width = 0, height = 0 }: ImageHeader) => width * height;

/** Where a file gives several sizes, decoders differ on which counts. */
export const larger = (a: ImageHeader, b: ImageHeader) => (areaOf(b) > areaOf(a) ? b : a);

const png: Reader = (view, bytes) => {
  let [size, frames] = [{}, 0];
  for (const { type, start } of pngChunks(bytes)) {
    if (type === 'fcTL') frames++;
    if (type !== 'IHDR') continue;
    size = larger(size, { width: view.getUint32(start + 8), height: view.getUint32(start + 12) });
  }
  return { ...size, frames, animated: frames > 0 };
};

const jpeg: Reader = (view, bytes) => {
  let size = {};
  for (const { type, start } of jpegSegments(bytes)) {
    if (type === JPEG_START_OF_SCAN) return size;
    if (type >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(type)) continue;
    size = larger(size, { width: view.getUint16(start + 7), height: view.getUint16(start + 5) });
  }
  return {};
};

const gif: Reader = (view, bytes) => {
  const word = (at: number) => view.getUint16(at, true);
  let [width, height, frames] = [word(6), word(8), 0];
  for (const { type, start } of gifBlocks(bytes)) {
    if (type !== GIF_FRAME || start + 9 >= bytes.length) continue;
    // Browsers enlarge the canvas for a frame that sticks out of it.
    width = Math.max(width, word(start + 1) + word(start + 5));
    height = Math.max(height, word(start + 3) + word(start + 7));
    frames++;
  }
  return { width, height, frames, animated: frames > 1 };
};

const webp: Reader = (view, bytes) => {
  const bits = (at: number, shift: number, count: number) =>
    (view.getUint32(at, true) >>> shift) & ((1 << count) - 1);
  let [size, frames] = [{}, 0];
  for (const { type, start: at } of webpChunks(bytes)) {
    if (at + 13 > bytes.length) break;
    if (type === 'VP8X') {
      size = larger(size, { width: bits(at + 12, 0, 24) + 1, height: bits(at + 14, 8, 24) + 1 });
    } else if (type === 'VP8L') {
      size = larger(size, { width: bits(at + 9, 0, 14) + 1, height: bits(at + 9, 14, 14) + 1 });
    } else if (type === 'VP8 ') {
      size = larger(size, { width: bits(at + 14, 0, 14), height: bits(at + 14, 16, 14) });
    }
    if (type === 'ANMF') frames++;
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
