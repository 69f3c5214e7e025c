import { viewOf } from '../chunks.js';
import { type ImageHeader, larger, type Reader, readImageHeader } from '../image-header.js';
import { sniff } from '../sniff.js';

const OS2_HEADER = 12;
const [JPEG, PNG] = [4, 5];
const MAX_ICONS = 64;

/** Icons can share their bytes, so none is read to its end. */
const ICON_HEAD = 1024;

/** A bitmap's size. A negative height says that its rows run from the top. */
function dib(view: DataView, at: number) {
  return view.getUint32(at, true) === OS2_HEADER
    ? { width: view.getUint16(at + 4, true), height: view.getUint16(at + 6, true) }
    : {
        width: Math.abs(view.getInt32(at + 4, true)),
        height: Math.abs(view.getInt32(at + 8, true)),
      };
}

/** The size of a PNG or a JPEG inside another file, which need not be the size that the file gives. */
function inner(bytes: Uint8Array): ImageHeader {
  const { width, height } = readImageHeader(bytes, sniff(bytes) ?? '');
  if (!width || !height) throw new RangeError('The inner picture has no size.');
  return { width, height };
}

export const bmp: Reader = (view, bytes) => {
  const size = dib(view, 14);
  // Headers of other lengths are OS/2's, where these numbers name other compressions.
  const isWindows = [40, 52, 56, 108, 124].includes(view.getUint32(14, true));
  const wraps = isWindows && [JPEG, PNG].includes(view.getUint32(30, true));
  return wraps ? larger(size, inner(bytes.subarray(view.getUint32(10, true)))) : size;
};

/** The largest of the icons, by their own headers: the directory cannot say more than 256. */
export const ico: Reader = (view, bytes) => {
  const count = view.getUint16(4, true);
  if (count > MAX_ICONS) throw new RangeError('There are too many icons.');
  let size: ImageHeader = { width: 0 };
  for (let i = 0; i < count; i++) {
    const icon = bytes.subarray(view.getUint32(18 + 16 * i, true)).subarray(0, ICON_HEAD);
    const { width, height } = dib(viewOf(icon), 0);
    // A bitmap's height counts its mask too.
    size = larger(size, icon[0] === 0x89 ? inner(icon) : { width, height: Math.ceil(height / 2) });
  }
  return size;
};
