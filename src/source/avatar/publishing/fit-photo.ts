import { XmppError } from '../../../error.js';
import { createContext, encode } from '../../../image/canvas.js';
import { decodePhoto } from '../../../image/decode-photo.js';
import type { SquareImage } from '../../../protocol/avatar/pep-publish.js';

/** XEP-0153 recommends no smaller picture. */
const MIN_SIDE_PX = 32;
const DEFAULT_SIDE_PX = 96;
const DEFAULT_MAX_BYTES = 8000;
const SHRINK_FACTOR = 0.8;
const JPEG_QUALITIES = [0.92, 0.85, 0.75, 0.6, 0.45];

const base64Length = (bytes: number) => Math.ceil(bytes / 3) * 4;

/** Crops a photo to its middle square, at the best size and quality that fit. This drops metadata. */
export async function fitPhoto(
  file: Blob,
  size = DEFAULT_SIDE_PX,
  maxBytes = DEFAULT_MAX_BYTES,
): Promise<SquareImage> {
  if (!(size >= 1 && maxBytes >= 1)) {
    throw new XmppError('invalid', 'size and maxBytes must be positive.');
  }
  const photo = await decodePhoto(file);
  try {
    const crop = Math.min(photo.width, photo.height);
    const smallest = Math.min(MIN_SIDE_PX, Math.floor(size));
    let side = Math.max(smallest, Math.min(crop, Math.floor(size)));
    for (;;) {
      for await (const blob of encodings(photo, crop, side)) {
        if (base64Length(blob.size) >= maxBytes) continue;
        return { bytes: new Uint8Array(await blob.arrayBuffer()), type: blob.type, side };
      }
      if (side === smallest) break;
      side = Math.max(smallest, Math.floor(side * SHRINK_FACTOR));
    }
    throw new XmppError('too-large', `The picture does not fit in ${maxBytes} bytes.`);
  } finally {
    photo.close();
  }
}

/** Yields a PNG, and then JPEGs of falling quality. */
async function* encodings(photo: ImageBitmap, crop: number, side: number) {
  const context = createContext({ width: side, height: side });
  const [left, top] = [(photo.width - crop) / 2, (photo.height - crop) / 2];
  context.drawImage(photo, left, top, crop, crop, 0, 0, side, side);
  yield encode(context.canvas);

  // JPEG would turn what is transparent black.
  context.globalCompositeOperation = 'destination-over';
  context.fillStyle = 'white';
  context.fillRect(0, 0, side, side);
  for (const quality of JPEG_QUALITIES)
    yield encode(context.canvas, { type: 'image/jpeg', quality });
}
