import { fourCC, viewOf } from './chunks.js';

/** The contents of the ISO media boxes of a type, among those that fill `bytes`. */
export function boxes(bytes: Uint8Array, type: string): Uint8Array[] {
  const view = viewOf(bytes);
  const found = [];
  for (let at = 0; at + 8 <= bytes.length;) {
    const short = view.getUint32(at);
    const header = short === 1 ? 16 : 8;
    const size = short === 1 ? Number(view.getBigUint64(at + 8)) : short || bytes.length - at;
    if (size < header) break;
    if (fourCC(bytes, at + 4) === type) found.push(bytes.subarray(at + header, at + size));
    at += size;
  }
  return found;
}

/** The contents of the boxes at the end of a path of types. */
export const boxesAt = (bytes: Uint8Array, ...path: string[]) =>
  path.reduce((all, type) => all.flatMap((box) => boxes(box, type)), [bytes]);
