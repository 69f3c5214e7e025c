import { largest, numbersIn, type Part, valuesOf } from './part.js';

// A scale is the most that one user unit can be of the drawing's side. It is infinite if unknown.

const product = (numbers: number[]) => numbers.reduce((a, b) => a * b, 1);

function growthOf(transform: string): number {
  const steps = transform.split(')').map((step) => {
    const [name = '', list = ''] = step.toLowerCase().split('(');
    const numbers = numbersIn(list);
    const [a = 0, b = 0, c = 0, d = 0] = numbers;
    if (/skew|matrix3d/.test(name)) return Infinity;
    if (name.includes('matrix')) return Math.max(a, d) + Math.max(b, c);
    return name.includes('scale') ? largest(numbers) : 1;
  });
  // Shrinking does not count, since another of the part's values may win.
  return product(steps.map((growth) => Math.max(1, growth)));
}

/** The scale of a part's content, where the scale around the part is `outer`. */
export function scaleOf(part: Part, outer: number): number {
  const isRefitted =
    (part.parent && valuesOf(part, /^viewBox$/).length) ||
    valuesOf(part, /^(clipPath|.+Content)Units$/).includes('objectBoundingBox');
  if (isRefitted || part.name === 'marker') return Infinity;
  const transforms = valuesOf(part, /^(-\w+-|pattern)?transform$/i);
  const scales = valuesOf(part, /^scale$/).map((value) => `scale(${value})`);
  return outer * product([...transforms, ...scales].map(growthOf));
}

export function rootScale(root: Part): number {
  const boxes = valuesOf(root, /^viewBox$/).flatMap((box) => numbersIn(box).slice(2));
  const sides = valuesOf(root, /^(width|height)$/).flatMap(numbersIn);
  // With no size at all, a unit is a pixel.
  return largest((boxes.length ? boxes : [...sides, 512]).map((side) => 1 / side));
}

/** The area of a pattern's tile, in drawings. Browsers paint none larger than 2048 × 2048. */
export function tileArea(pattern: Part, outer: number): number {
  const MAX = 16;
  const sides = valuesOf(pattern, /^(width|height)$/).map(Number);
  const isPlain =
    valuesOf(pattern, /^(patternUnits|href)$/).join() === 'userSpaceOnUse' && sides.every(isFinite);
  const area = isPlain ? (largest(sides) * scaleOf(pattern, outer)) ** 2 : MAX;
  return area < MAX ? Math.max(1, area) : MAX;
}
