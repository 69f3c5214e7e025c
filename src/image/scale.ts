import { importFailed } from '../error.js';
import { createContext, draw, pixelsIn, type Size } from './canvas.js';

/** The types that pica ships are read as CommonJS, which its module is not. */
interface Pica {
  default(options: { features: string[] }): {
    resize(from: ImageBitmap, to: OffscreenCanvas): Promise<unknown>;
  };
}

const STRIPES: Size = { width: 90, height: 90 };
const SCALED_STRIPES: Size = { width: 16, height: 16 };
const MAX_GREY_ERROR = 40;

async function scaleNatively(picture: ImageBitmap, size: Size) {
  const scaled = await createImageBitmap(picture, {
    resizeWidth: size.width,
    resizeHeight: size.height,
    resizeQuality: 'high',
  });
  const context = draw(scaled, size);
  scaled.close();
  return context;
}

/** An engine that averages turns fine stripes into an even grey. One that skips pixels does not. */
async function scalesSmoothly(): Promise<boolean> {
  const context = createContext(STRIPES);
  context.fillRect(0, 0, STRIPES.width, STRIPES.height);
  context.fillStyle = 'white';
  for (let x = 0; x < STRIPES.width; x += 2) context.fillRect(x, 0, 1, STRIPES.height);
  const stripes = await createImageBitmap(context.canvas);
  const { data } = pixelsIn(await scaleNatively(stripes, SCALED_STRIPES));
  return data.every((value, at) => at % 4 === 3 || Math.abs(value - 128) < MAX_GREY_ERROR);
}

/** Scales a picture down with no jagged edges. Call it only if the canvas is readable. */
export async function scale(picture: ImageBitmap, size: Size) {
  if (size.width === picture.width && size.height === picture.height) return draw(picture, size);
  if (await scalesSmoothly()) return scaleNatively(picture, size);
  const { default: pica } = (await import('pica/pica_main').catch(importFailed)) as unknown as Pica;
  const context = createContext(size);
  // Its workers and its WebAssembly would break a strict Content-Security-Policy.
  await pica({ features: ['js'] }).resize(picture, context.canvas);
  return context;
}
