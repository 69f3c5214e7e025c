import type { Dimensions } from '../../../protocol/form/media-element.js';

/** CSS for a box of that size, which keeps its shape where it has to be narrower. */
export function boxStyle({ width, height }: Dimensions): string {
  if (width && height) return `width: ${width}px; aspect-ratio: ${width} / ${height}`;
  return width ? `width: ${width}px` : height ? `height: ${height}px` : '';
}
