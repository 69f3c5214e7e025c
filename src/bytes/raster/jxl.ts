import { boxes } from '../boxes.js';
import type { Reader } from '../image-header.js';
import { bitReader, type Bits } from './bits.js';

/** Widths for a height of one. The first stands for a width that is spelled out. */
const RATIOS = [0, 1, 12 / 10, 4 / 3, 3 / 2, 16 / 9, 5 / 4, 2];

function sizeHeader(bits: Bits) {
  const isSmall = bits(1);
  const side = () => (isSmall ? (bits(5) + 1) * 8 : bits([9, 13, 18, 30][bits(2)]!) + 1);
  const height = side();
  const ratio = RATIOS[bits(3)]!;
  return { width: ratio ? Math.floor(height * ratio) : side(), height };
}

function isAnimated(bits: Bits): boolean {
  const hasExtraFields = !bits(1) && bits(1);
  if (!hasExtraFields) return false;
  bits(3); // The orientation
  if (bits(1)) sizeHeader(bits);
  // The flag for an animation comes after a preview's header, so one with a preview may be either.
  return !!(bits(1) || bits(1));
}

export const jxl: Reader = (_, bytes) => {
  const [whole, [part]] = [boxes(bytes, 'jxlc'), boxes(bytes, 'jxlp')];
  const streams = bytes[0] === 0xff ? [bytes] : [...whole, ...(part ? [part.subarray(4)] : [])];
  if (streams.length !== 1) return { width: 0 };
  const bits = bitReader(streams[0]!.subarray(2), 'lowest');
  return { ...sizeHeader(bits), animated: isAnimated(bits) };
};
