import { quote } from '../../error.js';
import { unbounded } from './budget.js';
import { largest, numbersIn, type Part, sum, valuesOf } from './part.js';

const NUMBER = String.raw`[\s,]*[+-]?((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(?!\d)`;
const ARC = new RegExp(String.raw`${NUMBER.repeat(3)}(?:[\s,]*[01]){2}${NUMBER.repeat(2)}`, 'giy');

/** No fewer than the corners of a shape's outline. */
export function cornersOf(shape: Part): number {
  const count = (data: string) => numbersIn(data).length + data.split(/z/i).length;
  return 4 + largest(valuesOf(shape, /^(d|points)$/).map(count));
}

/** Lengths in user units. Any other unit depends on what is around the shape. */
function lengthsIn(value: string): number[] {
  if (/[^\d\s,.e+-]/i.test(value.replace(/px|none|auto/g, ''))) {
    throw unbounded(`dashes on a length of ${quote(value)}`);
  }
  return numbersIn(value);
}

/** Radii that are too short for an arc's ends are stretched, the longer one along with the other. */
function stretchOf(data: string): number {
  const arcs = (data.match(/a[^a-df-z]*/gi) ?? []).flatMap((run) => [
    ...run.slice(1).matchAll(ARC),
  ]);
  const ratios = arcs.map(([, x, y]) => Number(x) / Number(y)).filter((r) => r && isFinite(r));
  return largest([1, ...ratios.map((ratio) => Math.max(ratio, 1 / ratio))]);
}

/** About the longest that an outline with these numbers can be: a circle's, by its radius. */
function lengthOf(shape: Part): number {
  const sizes = valuesOf(shape, /^(r[xy]?|width|height|[xy][12]|points|pathLength)$/);
  const paths = valuesOf(shape, /^d$/).map((data) => sum(numbersIn(data)) * stretchOf(data));
  return 2 * Math.PI * (sum(sizes.flatMap(lengthsIn)) + largest(paths));
}

/** How many dashes the finest of these patterns cuts a shape's outline into. */
export function dashesOf(shape: Part, dashArrays: string[]): number {
  const lists = dashArrays.map(lengthsIn).filter(sum);
  if (!lists.length) return 0;
  if (valuesOf(shape, /^vector-effect$/).some((effect) => effect !== 'none')) {
    throw unbounded('dashes that do not scale');
  }
  return lengthOf(shape) * largest(lists.map((list) => list.length / 2 / sum(list)));
}
