import { thumbHashToDataURL } from 'thumbhash';
import { optional } from '../../error.js';
import type { Element } from '../../xml/element.js';
import { bytesOf, hashOf } from '../bob/data.js';
import { type Alternative, type Dimensions, readUri } from '../form/media-element.js';
import type { SharedFile } from './shared-file.js';

/** Kaidan names a thumbnail by it where the file has none. */
const SHA1_OF_NOTHING = 'da39a3ee5e6b4b0d3255bfef95601890afd80709';

/** Dino's thumbnail has no more pixels than this on a side, whatever the picture's shape. */
const BLUR_SIDE = 8;

const isThumbHash = ({ type }: Alternative) => type === 'image/thumbhash';

/** As a PNG. The decoder checks nothing. */
function decoded({ data }: Alternative): Alternative | undefined {
  const hash = optional(() => bytesOf(data!));
  const isWhole = hash && hash.length >= 17 && hash.length <= 25 && hash[3]! & 7;
  return isWhole ? readUri(thumbHashToDataURL(hash), undefined) : undefined;
}

/** The ways to a file's preview: a real picture in the stanza, a ThumbHash, a cid, and the web. */
export function previewsOf(file: SharedFile, stanza: Element | undefined): Alternative[] {
  const rank = (each: Alternative) => (each.data ? Number(isThumbHash(each)) : each.cid ? 2 : 3);
  return file.thumbnails
    .flatMap(({ uri }) => readUri(uri, stanza) ?? [])
    .filter(({ cid = '' }) => hashOf(cid) !== SHA1_OF_NOTHING)
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((each) => (isThumbHash(each) ? (decoded(each) ?? []) : each));
}

/** A picture's size where the stanza gives it. A thumbnail gives only the proportions. */
export function shapeOfFile(file: SharedFile): { ratio: number; width?: number } | undefined {
  const isShape = ({ width = 0, height = 0 }: Dimensions, least = 0) =>
    width > 0 && height > 0 && Math.max(width, height) > least;
  if (isShape(file)) return { ratio: file.width! / file.height!, width: file.width };
  const thumbnail = file.thumbnails.find((each) => isShape(each, BLUR_SIDE));
  return thumbnail && { ratio: thumbnail.width! / thumbnail.height! };
}
