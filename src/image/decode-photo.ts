import { encodeBase64 } from '../bytes/base64.js';
import { sniff, SVG } from '../bytes/sniff.js';
import { toXmppError, XmppError } from '../error.js';
import { draw } from './canvas.js';

const MAX_PHOTO_FILE_BYTES = 50_000_000;

/** An SVG is rasterized with its longer side at this size. */
const SVG_SIDE_PX = 1024;

/** Decodes a picture, and applies its EXIF orientation. */
export async function decodePhoto(file: Blob): Promise<ImageBitmap> {
  if (!(file?.size >= 0)) throw new XmppError('invalid', 'A picture is given as a Blob.');
  if (file.size > MAX_PHOTO_FILE_BYTES) throw new XmppError('too-large', 'The file is over 50 MB.');
  const head = new Uint8Array(await file.slice(0, 65536).arrayBuffer());
  const type = sniff(head);
  const svg = type === SVG && (await readCheckedSvg(file));
  try {
    return await (svg ? rasterize(svg) : createImageBitmap(file));
  } catch (cause) {
    if (type === 'image/heic') {
      throw new XmppError('undecodable', 'The browser cannot read HEIC pictures.', {
        condition: 'heic',
      });
    }
    throw type?.startsWith('image/')
      ? new XmppError('undecodable', `The browser cannot read this ${type} file.`, { cause })
      : new XmppError('unsupported-type', 'The file is not a picture.', { cause });
  }
}

/** Returns an SVG's bytes. Throws if drawing it could hang the page. */
async function readCheckedSvg(file: Blob): Promise<Uint8Array> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { measure } = await import('../bytes/measure.js');
  try {
    measure(bytes, { type: SVG, size: bytes.length });
  } catch (cause) {
    const { code, message } = toXmppError(cause, 'invalid');
    throw code === 'invalid'
      ? new XmppError('undecodable', `The browser cannot read this ${SVG} file.`, { cause })
      : new XmppError(code, message, { condition: 'svg', cause });
  }
  return bytes;
}

async function rasterize(svg: Uint8Array): Promise<ImageBitmap> {
  const image = new Image();
  image.src = `data:${SVG};base64,${encodeBase64(svg)}`;
  await image.decode();
  const ratio = image.naturalWidth / image.naturalHeight || 1;
  const width = SVG_SIDE_PX * Math.min(1, ratio);
  const height = SVG_SIDE_PX / Math.max(1, ratio);
  return createImageBitmap(draw(image, { width, height }).canvas);
}
