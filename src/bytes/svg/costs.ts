import { filterCost, filterFunctions } from './filter.js';
import { type Part, sum, valuesOf } from './part.js';
import type { Declaration } from './properties.js';

export const BUILD = {
  value: 1,
  character: 0.1,
  /** The share of an ancestor's cost that it takes to inherit from it. */
  ancestor: 0.05,
  animation: 1000,
  latinGlyph: 15,
  /** It may need a font of its own. */
  otherGlyph: 300,
};

export const PAINT = {
  shape: 200,
  corner: 35,
  strokedCorner: 100,
  /** For each pair of edges, which may cross. */
  crossing: 0.01,
  dash: 150,
  glyph: 300,
  strokedGlyph: 2000,
  layer: 2500,
  blend: 4000,
};

const BY_NAME = new Map(
  Object.entries({
    image: 6000,
    linearGradient: 2000,
    radialGradient: 3000,
    stop: 100,
    mask: 3000,
    pattern: 8000,
  }),
);

/** Whether it makes a browser paint a part by itself first. */
export const isLayer = ([name, value]: Declaration) =>
  /^(opacity|clip-path|mask|filter|mix-blend-mode|isolation)$/.test(name) &&
  !/^(1|none|normal|auto)$/.test(value);

/** What painting a part costs, less its outline, its children and what it refers to. */
export function paintCost(part: Part): number {
  if (part.name === 'filter') return filterCost(part);
  const layer = part.declarations.some(isLayer) ? PAINT.layer : 0;
  const blend = valuesOf(part, /^mix-blend-mode$/).some((mode) => mode !== 'normal');
  const filters = valuesOf(part, /^filter$/).map((value) => filterFunctions(value).cost);
  return (BY_NAME.get(part.name) ?? 0) + layer + (blend ? PAINT.blend : 0) + sum(filters);
}

export function outlineCost(corners: number, dashes: number, isStroked: boolean): number {
  const edges = corners * (isStroked ? PAINT.strokedCorner : PAINT.corner) + dashes * PAINT.dash;
  return PAINT.shape + edges + (corners + 4 * dashes) ** 2 * PAINT.crossing;
}

export function glyphsCost(text: string): number {
  const latin = text.replace(/\s+/g, ' ').length;
  const others = text.replace(/[\0-\u024f]+/g, '').length;
  return text.length * BUILD.character + latin * BUILD.latinGlyph + others * BUILD.otherGlyph;
}
