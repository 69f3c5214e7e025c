// Loaded on demand, for the types that `needsMeasuring` names.
import type { Limits } from './limits.js';
import { measureRaster } from './raster/measure.js';
import { type MediaInfo, SVG } from './sniff.js';
import { measureSvg } from './svg/measure.js';

/** Finishes what `inspect` began, and adds the cost in pixels. Throws as `inspect` does. */
export function measure(
  bytes: Uint8Array,
  info: MediaInfo,
  limits?: Limits,
): MediaInfo & { pixels: number } {
  return info.type === SVG ? { ...info, ...measureSvg(bytes) } : measureRaster(bytes, info, limits);
}
