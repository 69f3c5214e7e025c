import type { Bytes } from '../bytes/base64.js';
import { areaOf, readImageHeader } from '../bytes/image-header.js';
import { stripMetadata } from '../bytes/metadata/strip.js';
import { readRasterHeader } from '../bytes/raster/measure.js';
import { SVG } from '../bytes/sniff.js';
import { XmppError } from '../error.js';
import { encode, fitWithin, isCanvasReadable, pixelsIn } from './canvas.js';
import { scale } from './scale.js';

export interface PhotoOptions {
  stripMetadata?: boolean;
  maxSide?: number;
}

const JPEG_QUALITY = 0.85;
/** No browser decodes a larger picture. */
const MAX_DECODED_PIXELS = 16_384 ** 2;
/** These formats have no place for metadata. */
const WITHOUT_METADATA = ['image/bmp', 'image/x-icon'];

export const cannotClean = () =>
  new XmppError(
    'unsupported-type',
    'This browser cannot remove the metadata from this photo. Save it as JPEG or PNG first.',
  );

const isOpaque = ({ data }: ImageData) => data.every((value, at) => at % 4 < 3 || value === 255);

/** Returns undefined if the browser cannot decode the photo, or would give noise for it. */
async function encodeAnew(photo: Blob, maxSide: number): Promise<Blob | undefined> {
  if (!(await isCanvasReadable())) return undefined;
  const picture = await createImageBitmap(photo).catch(() => undefined);
  if (!picture) return undefined;
  const context = await scale(picture, fitWithin(picture, maxSide)).finally(() => picture.close());
  // A PNG is often a screenshot, whose text JPEG would blur.
  const isJpeg =
    photo.type === 'image/jpeg' || (photo.type !== 'image/png' && isOpaque(pixelsIn(context)));
  return encode(context.canvas, isJpeg ? { type: 'image/jpeg', quality: JPEG_QUALITY } : {});
}

/** Returns the photo that is to be sent in place of `file`, which may be `file` itself. */
export async function preparePhoto(
  file: Blob,
  { bytes, type }: { bytes: Bytes; type: string },
  { stripMetadata: mustClean, maxSide = Infinity }: PhotoOptions,
): Promise<Blob> {
  if (type === SVG) return file;
  const header = readRasterHeader(bytes, type) ?? readImageHeader(bytes, type);
  const { width = 0, height = 0, animated } = header;
  const canEncode = !animated && areaOf(header) > 0 && areaOf(header) <= MAX_DECODED_PIXELS;
  const photo = file.slice(0, file.size, type);

  const isTooLarge = canEncode && Math.max(width, height) > maxSide;
  const scaled = isTooLarge ? await encodeAnew(photo, maxSide) : undefined;
  if (scaled) return scaled;
  if (!mustClean || WITHOUT_METADATA.includes(type)) return file;
  const stripped = areaOf(header) ? stripMetadata(bytes, type) : undefined;
  const clean = stripped ?? (canEncode && !isTooLarge && (await encodeAnew(photo, maxSide)));
  if (!clean) throw cannotClean();
  return clean;
}
