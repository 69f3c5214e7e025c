import type { Reader } from '../image-header.js';

const [WIDTH, HEIGHT, TILE_WIDTH, TILE_HEIGHT] = [256, 257, 322, 323];
const [SHORT, LONG] = [3, 4];

/** The first page, which is the one that shows. A tile is decoded whole, even if it is larger. */
export const tiff: Reader = (view, bytes) => {
  const isLittle = bytes[0] === 0x49;
  const [short, long] = [
    (at: number) => view.getUint16(at, isLittle),
    (at: number) => view.getUint32(at, isLittle),
  ];
  const largest = (...tags: number[]) => {
    let most = 0;
    for (let at = long(4) + 2, left = short(at - 2); left--; at += 12) {
      if (!tags.includes(short(at))) continue;
      const type = short(at + 2);
      if (long(at + 4) !== 1 || (type !== SHORT && type !== LONG)) return 0;
      most = Math.max(most, type === SHORT ? short(at + 8) : long(at + 8));
    }
    return most;
  };
  return { width: largest(WIDTH, TILE_WIDTH), height: largest(HEIGHT, TILE_HEIGHT) };
};
