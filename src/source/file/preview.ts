import { rgbaToDataURL, rgbaToThumbHash } from 'thumbhash';
import type { Bytes } from '../../bytes/base64.js';
import { FILE } from '../../bytes/limits.js';
import { inspect, SVG } from '../../bytes/sniff.js';
import type { Preview } from '../../protocol/file/write-file.js';

/** ThumbHash takes no larger picture. */
const HASHED_SIDE = 100;
const BLUR_SIDE = 8;

function shrunk(picture: ImageBitmap, side: number): ImageData {
  const scale = Math.min(1, side / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((each) =>
    Math.max(1, Math.round(each * scale)),
  );
  const context = new OffscreenCanvas(width!, height!).getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, 0, 0, width!, height!);
  return context.getImageData(0, 0, width!, height!);
}

/** An upright picture's size and previews. Undefined for what is none, or cannot be decoded here. */
export async function makePreview(bytes: Bytes): Promise<Preview | undefined> {
  let picture;
  try {
    const { type } = inspect(bytes, FILE);
    if (type === SVG || !type.startsWith('image/')) return undefined;
    picture = await createImageBitmap(new Blob([bytes], { type }));
    const [small, { width, height, data }] = [
      shrunk(picture, HASHED_SIDE),
      shrunk(picture, BLUR_SIDE),
    ];
    return {
      width: picture.width,
      height: picture.height,
      thumbHash: rgbaToThumbHash(small.width, small.height, small.data),
      blur: { uri: rgbaToDataURL(width, height, data), width, height },
    };
  } catch {
    return undefined;
  } finally {
    picture?.close();
  }
}
