import { unlessThrows } from '../../error.js';
import { type Bytes, latin1 } from '../base64.js';
import { viewOf } from '../chunks.js';

/** Exif data starts with this in a JPEG, and wrongly in some other files. */
export const EXIF_PREFIX = 'Exif\0\0';

const ORIENTATION_TAG = 0x112;
const [SHORT, LONG] = [3, 4];

function readOrientation(tiff: Uint8Array): number | undefined {
  const view = viewOf(tiff);
  const isLittle = tiff[0] === 0x49;
  const short = (at: number) => view.getUint16(at, isLittle);
  const long = (at: number) => view.getUint32(at, isLittle);
  for (let at = long(4) + 2, left = short(at - 2); left--; at += 12) {
    if (short(at) === ORIENTATION_TAG) return short(at + 2) === LONG ? long(at + 8) : short(at + 8);
  }
  return undefined;
}

/** Returns Exif data with only the orientation, or undefined if the picture is stored upright. */
export function onlyOrientation(exif: Uint8Array): Bytes | undefined {
  const hasPrefix = latin1(exif.subarray(0, EXIF_PREFIX.length)) === EXIF_PREFIX;
  const tiff = exif.subarray(hasPrefix ? EXIF_PREFIX.length : 0);
  const orientation = unlessThrows(RangeError, () => readOrientation(tiff)) ?? 1;
  if (orientation < 2 || orientation > 8) return undefined;
  const header = [0x4d4d, 42, 0, 8];
  const entry = [ORIENTATION_TAG, SHORT, 0, 1, orientation, 0];
  const words = [...header, 1, ...entry, 0, 0];
  return Uint8Array.from(words.flatMap((word) => [word >> 8, word & 0xff]));
}
