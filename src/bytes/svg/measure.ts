import { MAX_ITEM_PIXELS } from '../limits.js';
import { Budget, tooCostly } from './budget.js';
import { Drawing } from './drawing.js';
import { embeddedPixels } from './embedded.js';
import { parseSvg } from './parse.js';
import { sum, valuesOf } from './part.js';
import { Walk } from './walk.js';

const MAX_SIDE = 16_384;

const PIXELS_PER_UNIT = new Map(
  Object.entries({ in: 96, cm: 38, mm: 3.8, pt: 1.4, pc: 16, em: 16, rem: 16, ex: 8, ch: 8 }),
);

const inPixels = (length: string) =>
  parseFloat(length) * (PIXELS_PER_UNIT.get(/[a-z]{0,3}$/.exec(length.trim())![0]) ?? 1);

/**
 * What an SVG costs, in pixels: those of the pictures in it, and a charge for drawing it. Throws if
 * that is too much, or cannot be known.
 */
export function measureSvg(bytes: Uint8Array): { pixels: number } {
  const budget = new Budget();
  const drawing = new Drawing(parseSvg(bytes, budget), budget);
  if (valuesOf(drawing.root, /^(width|height)$/).some((side) => inPixels(side) > MAX_SIDE)) {
    throw tooCostly(`is over ${MAX_SIDE} pixels wide or high`);
  }
  new Walk(drawing, budget).run();
  const images = drawing.parts.filter(({ name }) => name === 'image' || name === 'feImage');
  const embedded = sum(images.flatMap((image) => valuesOf(image, /^href$/)).map(embeddedPixels));
  if (embedded > MAX_ITEM_PIXELS) throw tooCostly('embeds over 4096 × 4096 pixels');
  return { pixels: embedded + budget.pixels };
}
