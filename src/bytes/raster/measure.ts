import { unlessThrows } from '../../error.js';
import { type Reader, viewOf } from '../image-header.js';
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
export function measureRaster(
  bytes: Uint8Array,
  known: MediaInfo,
  limits?: Limits,
): MediaInfo & { pixels: number } {
  const read = READERS[known.type];
  const header =
    read && (unlessThrows(RangeError, () => read(viewOf(bytes), bytes)) ?? { width: 0 });
  const info = { ...known, ...header };
  if (read) checkSize(info, limits);
  return { ...info, pixels: pixelsOf(info) };
}
