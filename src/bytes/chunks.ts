// These walk over the parts of an image file. They throw a RangeError where a part is cut short.
import { latin1 } from './base64.js';

export interface Chunk<Type> {
  type: Type;
  /** The offsets of the whole chunk, with its header. */
  start: number;
  end: number;
}

export const JPEG_START_OF_SCAN = 0xda;
export const JPEG_END_OF_IMAGE = 0xd9;
export const GIF_FRAME = 0x2c;
export const GIF_EXTENSION = 0x21;

export const viewOf = (bytes: Uint8Array) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const fourCC = (bytes: Uint8Array, at: number) => latin1(bytes.subarray(at, at + 4));

export function* pngChunks(bytes: Uint8Array): Generator<Chunk<string>> {
  const view = viewOf(bytes);
  for (let start = 8, end; start + 12 <= bytes.length; start = end) {
    end = start + 12 + view.getUint32(start);
    yield { type: fourCC(bytes, start + 4), start, end };
  }
}

/** A segment's type is the second byte of its marker. The data of a scan lies between two segments. */
export function* jpegSegments(bytes: Uint8Array): Generator<Chunk<number>> {
  const view = viewOf(bytes);
  for (let start = 2, end; (start = bytes.indexOf(0xff, start)) > 0; start = end) {
    const type = bytes[start + 1] ?? 0;
    // Decoders pass over padding, stray bytes and restart markers, so we must too.
    const hasLength = type >= 0xc0 && type < 0xff && (type < 0xd0 || type > JPEG_END_OF_IMAGE);
    end = start + (hasLength ? 2 + view.getUint16(start + 2) : 1);
    if (hasLength || type === JPEG_END_OF_IMAGE) yield { type, start, end };
  }
}

export function* gifBlocks(bytes: Uint8Array): Generator<Chunk<number>> {
  const palette = (flags = 0) => (flags & 0x80 ? 6 << (flags & 7) : 0);
  for (let start = 13 + palette(bytes[10]), end; start + 2 < bytes.length; start = end) {
    const type = bytes[start];
    if (type !== GIF_FRAME && type !== GIF_EXTENSION) return;
    end = start + (type === GIF_FRAME ? 11 + palette(bytes[start + 9]) : 2);
    while (bytes[end]) end += bytes[end]! + 1;
    yield { type, start, end: ++end };
  }
}

/** An animation's frame ends after its place and its duration. The chunks in it come next. */
export function* webpChunks(bytes: Uint8Array): Generator<Chunk<string>> {
  const view = viewOf(bytes);
  for (let start = 12, end; start + 8 <= bytes.length; start = end) {
    const type = fourCC(bytes, start);
    const length = type === 'ANMF' ? 16 : view.getUint32(start + 4, true);
    end = start + 8 + length + (length % 2);
    yield { type, start, end };
  }
}
