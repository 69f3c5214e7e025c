import { notAllowed } from './limits.js';
import { type SvgNode, valuesOf } from './tree.js';

export const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
export const max = (numbers: number[]) => numbers.reduce((a, b) => Math.max(a, b), 0);
export const numbersIn = (text: string) =>
  Array.from(text.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi) ?? [], Number);
export const numbersOf = (node: SvgNode, names: RegExp) => valuesOf(node, names).flatMap(numbersIn);

/** Returns the most that a node enlarges its content, which is infinite if that is unknown. */
export function zoomOf(node: SvgNode): number {
  const units = node.parent ? valuesOf(node, /^(viewBox|(clip|prim|.+Content).*Units)$/) : [];
  const transform = [...valuesOf(node, /transform$/i), `scale ${valuesOf(node, /^scale$/).join()}`];
  if (node.name === 'marker' || /\d|object/.test(units.join())) return Infinity;
  const factorOf = (step: string) =>
    /skew|3d/i.test(step) ? Infinity : max([1, ...numbersIn(step).slice(0, 4)]);
  const steps = transform.join(')').match(/(scale|matrix|skew|3d)[^)]*/gi)!;
  return steps.reduce((zoom, step) => zoom * factorOf(step), 1);
}

/** Returns how far away the pixels lie that a filter reads. A blur reads three deviations away. */
export function reachOf(filter: SvgNode): number {
  const all = (names: RegExp) => sum(filter.children.map((node) => max(numbersOf(node, names))));
  return filter.name === 'filter' ? (3 * all(/^stdDev/) + all(/^d[xy]$/)) * zoomOf(filter) : 0;
}

/** A result that is used twice may be computed twice, so it counts twice. */
export function stepsOf(filter: SvgNode): number {
  const results = new Map<unknown, number>().set('SourceGraphic', 0).set('SourceAlpha', 0);
  let last = 0;
  const input = (node: SvgNode, name = /^in$/) => results.get(valuesOf(node, name)[0]) ?? last;
  for (const node of filter.children) {
    const inputs = (node.name === 'feMerge' ? node.children : [node]).map((each) => input(each));
    if (/Blend|Composite/.test(node.name)) inputs.push(input(node, /^in2$/));
    last = sum(inputs) + (/Blur|Shadow/.test(node.name) ? 2 : Math.max(1, inputs.length - 1));
    results.set(valuesOf(node, /^result$/)[0] ?? node, last);
  }
  return max([...results.values()]);
}

/** Returns at least as many dashes as a pattern can cut a shape's outline into. */
export function dashesOf(shape: SvgNode, pattern: string): number {
  const sizes = valuesOf(shape, /^(r[xy]?|width|height|[xy][12]|points|pathLength|vector-effect)$/);
  const path = valuesOf(shape, /^d$/).join();
  const hasUnits = /[^\d\s,;.e+-]/.test([pattern, ...sizes].join().replace(/px|none|auto/g, ''));
  if (hasUnits || shape.text.trim()) throw notAllowed('dashes', pattern);
  // An arc with two different radii can be stretched to any length.
  const arcs = (path.match(/a[^a-df-z]*/gi) ?? []).map(numbersIn);
  if (arcs.some((arc) => arc.length > 7 || arc[0] !== arc[1])) return Infinity;
  const length =
    Math.PI * sum(numbersIn(`${sizes.join()} ${path}`)) * path.split(/[zt](?!$)/i).length;
  const patterns = pattern.split(';').map(numbersIn).filter(sum);
  return length * max(patterns.map((dashes) => dashes.length / sum(dashes)));
}
