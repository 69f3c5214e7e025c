import type { Bytes } from '../../../bytes/base64.js';
import { draw, encode, fitWithin } from '../../../image/canvas.js';
import type { SharedUrl } from './media-urls.js';

const MAX_SIDE = 512;

const frames = new WeakMap<Bytes, Promise<Bytes>>();

/** The first frame of an animation, as a PNG. */
export function stillFrame(animation: Bytes, hold: () => SharedUrl): Promise<Bytes> {
  if (!frames.has(animation)) frames.set(animation, drawFrame(hold()));
  return frames.get(animation)!;
}

async function drawFrame({ url, release }: SharedUrl): Promise<Bytes> {
  const image = Object.assign(new Image(), { src: url });
  // Not `decode`, which waits for as long as the tab is hidden.
  await new Promise((onload, onerror) => Object.assign(image, { onload, onerror })).finally(
    release,
  );
  // A drawing may have no size of its own.
  const size = { width: image.naturalWidth || MAX_SIDE, height: image.naturalHeight || MAX_SIDE };
  const png = await encode(draw(image, fitWithin(size, MAX_SIDE)).canvas);
  return new Uint8Array(await png.arrayBuffer());
}
