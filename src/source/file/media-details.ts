import { rgbaToDataURL, rgbaToThumbHash } from 'thumbhash';
import type { Bytes } from '../../bytes/base64.js';
import { FILE } from '../../bytes/limits.js';
import { inspect, SVG } from '../../bytes/sniff.js';
import { optional } from '../../error.js';
import {
  draw,
  fitWithin,
  inTurn,
  isCanvasReadable,
  pixelsIn,
  type Size,
} from '../../image/canvas.js';
import { hasFrame, sizeOfVideo, withVideo } from '../../image/video.js';
import type { MediaDetails, Preview } from '../../protocol/file/write-file.js';

/** ThumbHash takes no larger picture. */
const HASHED_SIDE = 100;
const BLUR_SIDE = 8;

async function makePreview(picture: CanvasImageSource, size: Size): Promise<Preview | undefined> {
  if (!(await isCanvasReadable())) return undefined;
  const small = draw(picture, fitWithin(size, HASHED_SIDE));
  const hashed = pixelsIn(small);
  const { width, height, data } = pixelsIn(draw(small.canvas, fitWithin(size, BLUR_SIDE)));
  return {
    thumbHash: rgbaToThumbHash(hashed.width, hashed.height, hashed.data),
    blur: { uri: rgbaToDataURL(width, height, data), width, height },
  };
}

/** A picture's upright size and its preview, as far as the browser can tell them. */
export async function describePicture(bytes: Bytes, signal: AbortSignal): Promise<MediaDetails> {
  const type = optional(() => inspect(bytes, FILE))?.type;
  if (!type?.startsWith('image/') || type === SVG) return {};
  return inTurn(signal, async () => {
    const picture = await createImageBitmap(new Blob([bytes], { type })).catch(() => undefined);
    if (!picture) return {};
    const dimensions = { width: picture.width, height: picture.height };
    const preview = await makePreview(picture, dimensions).finally(() => picture.close());
    return { dimensions, preview };
  });
}

/** The length of a sound or a video, and a video's upright size and its preview. */
export async function describeRecording(file: Blob, signal: AbortSignal): Promise<MediaDetails> {
  const details = await withVideo(file, signal, async (video) => ({
    lengthMs: Number.isFinite(video.duration) ? Math.round(video.duration * 1000) : undefined,
    dimensions: video.videoWidth ? sizeOfVideo(video) : undefined,
    preview: hasFrame(video) ? await makePreview(video, sizeOfVideo(video)) : undefined,
  }));
  return details ?? {};
}
