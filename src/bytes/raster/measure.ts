import { unlessThrows } from '../../error.js';
import { viewOf } from '../chunks.js';
import type { ImageHeader, Reader } from '../image-header.js';
import type { Limits } from '../limits.js';
import { checkSize, type MediaInfo, pixelsOf } from '../sniff.js';
import { avif } from './avif.js';
import { bmp, ico } from './bmp.js';
import { jxl } from './jxl.js';
import { tiff } from './tiff.js';

const READERS: Record<string, Reader> = {
  'image/avif': avif,
  'image/bmp': bmp,
  'image/jxl': jxl,
  'image/tiff': tiff,
  'image/x-icon': ico,
};

/** Reads the size of a format that is too rare for its reader to load at start. */
export function readRasterHeader(bytes: Uint8Array, type: string): ImageHeader | undefined {
  const read = READERS[type];
  return read && (unlessThrows(RangeError, () => read(viewOf(bytes), bytes)) ?? { width: 0 });
}

export function measureRaster(
  bytes: Uint8Array,
  known: MediaInfo,
  limits?: Limits,
): MediaInfo & { pixels: number } {
  const header = readRasterHeader(bytes, known.type);
  const info = { ...known, ...header };
  if (header) checkSize(info, limits);
  return { ...info, pixels: pixelsOf(info) };
}
