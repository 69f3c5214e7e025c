import { thumbHashToDataURL } from 'thumbhash';
import { optional } from '../../error.js';
import type { Element } from '../../xml/element.js';
import { bytesOf, hashOf } from '../bob/data.js';
import { type Alternative, type Dimensions, readUri } from '../form/media-element.js';
import type { SharedFile } from './shared-file.js';

/** The SHA-1 of zero bytes, which Kaidan sends as the thumbnail of a file that has none. */
const EMPTY_SHA1 = 'da39a3ee5e6b4b0d3255bfef95601890afd80709';

/** Dino's thumbnails are at most this large, too small to tell the picture's aspect ratio. */
const DINO_BLUR_PX = 8;

const isThumbHash = ({ type }: Alternative) => type === 'image/thumbhash';

/** Converts a ThumbHash to a PNG. Its length and size are checked here, as the decoder does not. */
function decodeThumbHash({ data }: Alternative): Alternative | undefined {
  const hash = optional(() => bytesOf(data!));
  const isValid = hash && hash.length >= 17 && hash.length <= 25 && hash[3]! & 7;
  return isValid ? readUri(thumbHashToDataURL(hash), undefined) : undefined;
}

/** Lists a file's previews, best first: an inline picture, a ThumbHash, a cid, a web URL. */
export function previewsOf(file: SharedFile, stanza: Element | undefined): Alternative[] {
  const rank = (each: Alternative) => (each.data ? Number(isThumbHash(each)) : each.cid ? 2 : 3);
  return file.thumbnails
    .flatMap(({ uri }) => readUri(uri, stanza) ?? [])
    .filter(({ cid = '' }) => hashOf(cid) !== EMPTY_SHA1)
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((each) => (isThumbHash(each) ? (decodeThumbHash(each) ?? []) : each));
}

/** Returns a picture's aspect ratio and width. A thumbnail gives only the ratio. */
export function shapeOfFile(file: SharedFile): { ratio: number; width?: number } | undefined {
  const hasSize = ({ width = 0, height = 0 }: Dimensions, abovePx = 0) =>
    width > 0 && height > 0 && Math.max(width, height) > abovePx;
  if (hasSize(file)) return { ratio: file.width! / file.height!, width: file.width };
  const thumbnail = file.thumbnails.find((each) => hasSize(each, DINO_BLUR_PX));
  return thumbnail && { ratio: thumbnail.width! / thumbnail.height! };
}
