import { shapeOfFile } from '../../protocol/file/previews.js';
import type { DataSource } from '../../source/core/data-source.js';
import { memoize } from '../../utils/memoize.js';
import type { MediaView } from '../core/media/media-view.js';
import type { FileContext } from './plan.js';

export interface Shape {
  ratio: number;
  width?: number;
}

const MAX_REMEMBERED = 10_000;

/** The shapes of the media that has shown, by URL, so that it has its room at once the next time. */
const rememberedBy = memoize<DataSource, Map<string | undefined, Shape>>(() => new Map());

function shapeOfMedia(media: MediaView | undefined): Shape | undefined {
  // A JPEG's header does not tell whether the photo is stored on its side.
  if (!media || (!media.isLoaded && media.info?.type === 'image/jpeg')) return undefined;
  const { width, height } = media.size;
  return width && height ? { ratio: width / height, width } : undefined;
}

/** The media's own shape, if it shows or has shown. */
function actualShape({ file, source }: FileContext, media: MediaView | undefined) {
  const remembered = rememberedBy(source);
  const key = file.sources[0]?.url.href ?? file.hashes[0];
  const shape = shapeOfMedia(media);
  if (shape && key) remembered.set(key, shape);
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value);
  return shape ?? remembered.get(key);
}

/** The stanza's shape holds, so that nothing moves, unless it is that of a video stored on its side. */
export function shapeOf(context: FileContext, media?: MediaView, preview?: MediaView) {
  const declared = shapeOfFile(context.file);
  const actual = actualShape(context, media);
  const isTurned = declared && actual && Math.abs(declared.ratio * actual.ratio - 1) < 0.02;
  const guessedRatio = shapeOfMedia(preview)?.ratio;
  const known: Shape | undefined = isTurned ? actual : (declared ?? actual);
  return known ?? (guessedRatio ? { ratio: guessedRatio } : undefined);
}
