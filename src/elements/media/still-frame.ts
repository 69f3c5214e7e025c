import type { Bytes } from '../../protocol/base64.js';
import { createCanvas, decodePhoto } from '../../source/decode-photo.js';

const MAX_SIDE = 512;

const frames = new WeakMap<Bytes, Promise<Bytes>>();

/** The first frame of an animation, as a PNG. */
export function stillFrame(bytes: Bytes): Promise<Bytes> {
  if (!frames.has(bytes)) frames.set(bytes, draw(bytes));
  return frames.get(bytes)!;
}

async function draw(bytes: Bytes): Promise<Bytes> {
  const frame = await decodePhoto(new Blob([bytes]));
  const scale = Math.min(1, MAX_SIDE / Math.max(frame.width, frame.height));
  const [width, height] = [Math.ceil(frame.width * scale), Math.ceil(frame.height * scale)];
  const { context, encode } = createCanvas(width, height);
  context.drawImage(frame, 0, 0, width, height);
  frame.close();
  return new Uint8Array(await (await encode()).arrayBuffer());
}
