import type { Bytes } from '../../../bytes/base64.js';
import type { SharedUrl } from './media-urls.js';

const MAX_SIDE = 512;

const frames = new WeakMap<Bytes, Promise<Bytes>>();

/** The first frame of an animation, as a PNG. */
export function stillFrame(animation: Bytes, hold: () => SharedUrl): Promise<Bytes> {
  if (!frames.has(animation)) frames.set(animation, draw(hold()));
  return frames.get(animation)!;
}

async function draw({ url, release }: SharedUrl): Promise<Bytes> {
  const image = Object.assign(new Image(), { src: url });
  // Not `decode`, which waits for as long as the tab is hidden.
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror })).finally(
    release,
  );
  const { naturalWidth, naturalHeight } = image;
  const scale = Math.min(1, MAX_SIDE / Math.max(naturalWidth, naturalHeight));
  // A drawing may have no size of its own.
  const [width, height] = [naturalWidth, naturalHeight].map(
    (side) => Math.ceil(side * scale) || MAX_SIDE,
  );
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  return new Uint8Array(await png!.arrayBuffer());
}
