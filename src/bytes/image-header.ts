import { optional } from '../error.js';
import { latin1 } from './base64.js';

export interface ImageHeader {
  width?: number;
  height?: number;
  animated?: boolean;
}

type Reader = (view: DataView, bytes: Uint8Array) => ImageHeader;

const fourCC = (bytes: Uint8Array, at: number) => latin1(bytes.subarray(at, at + 4));

const png: Reader = (view, bytes) => {
  let at = 8;
  while (at + 8 < bytes.length && !/acTL|IDAT/.test(fourCC(bytes, at + 4))) {
    at += view.getUint32(at) + 12;
  }
  const animated = fourCC(bytes, at + 4) === 'acTL';
  return { width: view.getUint32(16), height: view.getUint32(20), animated };
};

const jpeg: Reader = (view) => {
  for (let at = 2; ;) {
    const marker = view.getUint16(at);
    if (marker >> 4 === 0xffc && ![0xffc4, 0xffc8, 0xffcc].includes(marker)) {
      return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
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
  return { width, height, animated: frames > 1 };
};

const webp: Reader = (view, bytes) => {
  const bits = (at: number, shift: number, count: number) =>
    (view.getUint32(at, true) >>> shift) & ((1 << count) - 1);
  switch (fourCC(bytes, 12)) {
    case 'VP8X':
      return {
        width: bits(24, 0, 24) + 1,
        height: bits(26, 8, 24) + 1,
        animated: !!bits(20, 1, 1),
      };
    case 'VP8L':
      return { width: bits(21, 0, 14) + 1, height: bits(21, 14, 14) + 1 };
    default:
      return { width: bits(26, 0, 14), height: bits(26, 16, 14) };
  }
};

const avif: Reader = (view, bytes) => {
  const text = latin1(bytes);
  let [width, height] = [0, 0];
  // Each tile, thumbnail and alpha plane has an `ispe` box. The largest is the picture's.
  for (const { index } of text.matchAll(/ispe\0{4}.{8}/gs)) {
    const [w, h] = [view.getUint32(index + 8), view.getUint32(index + 12)];
    if (w * h > width * height) [width, height] = [w, h];
  }
  return { width, height, animated: text.slice(8, view.getUint32(0)).includes('avis') };
};

const svg: Reader = (_, bytes) => ({
  animated: /[<:](animate|set\s)|@keyframes/.test(latin1(bytes)),
});

const READERS: Record<string, Reader> = { png, jpeg, gif, webp, avif, 'svg+xml': svg };

/** Empty for what is no image, and for a cut-off header, which no browser decodes. */
export function readImageHeader(bytes: Uint8Array, type: string): ImageHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return optional(() => READERS[type.replace('image/', '')]?.(view, bytes)) ?? {};
}
