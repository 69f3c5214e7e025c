import { XmppError } from '../error.js';
import { untilAborted } from '../utils/async.js';
import { Queue } from '../utils/queue.js';

export interface Size {
  width: number;
  height: number;
}

/** Some browsers change the last bits of a few pixels, which nobody can see. */
const MAX_CHANNEL_ERROR = 8;
const PROBE_SIDE_PX = 8;

const decodeQueue = new Queue(1);

/** A decoded photo takes 50 MB or more, so only one job at a time may hold one. */
export const inTurn = <T>(signal: AbortSignal, job: () => Promise<T>) =>
  untilAborted(decodeQueue.run('', signal, job), signal);

/** The size with the same proportions whose longer side is at most `maxSide`. */
export function fitWithin({ width, height }: Size, maxSide: number): Size {
  const scale = Math.min(1, Math.floor(maxSide) / Math.max(width, height));
  const scaled = (side: number) => Math.max(1, Math.round(side * scale));
  return { width: scaled(width), height: scaled(height) };
}

export function createContext({ width, height }: Size) {
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  return context;
}

/** Returns a new canvas that the picture fills. */
export function draw(picture: CanvasImageSource, size: Size) {
  const context = createContext(size);
  context.drawImage(picture, 0, 0, size.width, size.height);
  return context;
}

export const pixelsIn = (context: OffscreenCanvasRenderingContext2D) =>
  context.getImageData(0, 0, context.canvas.width, context.canvas.height);

/**
 * To resist fingerprinting, some browsers give noise for whatever a page reads from a canvas. The
 * user can allow reading at any time, so the answer is not cached.
 */
export async function isCanvasReadable(): Promise<boolean> {
  const size = { width: PROBE_SIDE_PX, height: PROBE_SIDE_PX };
  try {
    const context = createContext(size);
    const written = context.createImageData(size.width, size.height);
    written.data.set(written.data.map((_, at) => (at % 4 === 3 ? 255 : (at * 37) % 256)));
    context.putImageData(written, 0, 0);
    const copy = await createImageBitmap(await context.canvas.convertToBlob());
    const { data } = pixelsIn(draw(copy, size));
    return data.every((value, at) => Math.abs(value - written.data[at]!) <= MAX_CHANNEL_ERROR);
  } catch {
    return false;
  }
}

/** Encodes a canvas, and throws where the result would be noise. */
export async function encode(canvas: OffscreenCanvas, options?: ImageEncodeOptions): Promise<Blob> {
  if (!(await isCanvasReadable())) {
    const message =
      'The browser scrambles what a page reads from a canvas. Allow it for this site.';
    throw new XmppError('undecodable', message, { condition: 'canvas' });
  }
  return canvas.convertToBlob(options).catch((cause: unknown) => {
    throw new XmppError('undecodable', 'The browser cannot encode the picture.', { cause });
  });
}
