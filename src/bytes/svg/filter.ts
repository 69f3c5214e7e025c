import { largest, numbersIn, type Part, sum, valuesOf } from './part.js';

const BLUR = 18_000;
const PASS = 7000;
const LIGHTING = 60_000;

/** Browsers scale down what would be larger. */
const MAX_SPREAD = 25;

/** What one run of each costs. */
export const PRIMITIVES = new Map(
  Object.entries({
    feBlend: PASS,
    feColorMatrix: PASS,
    feComponentTransfer: PASS,
    feComposite: PASS,
    feConvolveMatrix: 8000,
    feDiffuseLighting: LIGHTING,
    feDisplacementMap: 30_000,
    feDistantLight: 0,
    feDropShadow: BLUR + PASS,
    feFlood: 1000,
    feFuncA: 0,
    feFuncB: 0,
    feFuncG: 0,
    feFuncR: 0,
    feGaussianBlur: BLUR,
    feImage: PASS,
    feMerge: PASS,
    feMergeNode: 0,
    feMorphology: 200_000,
    feOffset: 1000,
    fePointLight: 0,
    feSpecularLighting: LIGHTING,
    feSpotLight: 0,
    feTile: PASS,
    feTurbulence: 25_000,
  }),
);

function passesOf(primitive: Part): number {
  const numbers = (name: RegExp) => valuesOf(primitive, name).flatMap(numbersIn);
  if (primitive.name === 'feTurbulence') return largest(numbers(/^numOctaves$/));
  if (primitive.name === 'feConvolveMatrix') return numbers(/^kernelMatrix$/).length;
  if (valuesOf(primitive, /^operator$/).includes('arithmetic')) return 3;
  return primitive.children.length;
}

function inputsOf(primitive: Part): string[] {
  const input = (part: Part, name: RegExp) => valuesOf(part, name)[0] ?? '';
  if (/^fe(Flood|Image|Turbulence)$/.test(primitive.name)) return [];
  if (primitive.name === 'feMerge') return primitive.children.map((node) => input(node, /^in$/));
  const takesTwo = /^fe(Blend|Composite|DisplacementMap)$/.test(primitive.name);
  return (takesTwo ? [/^in$/, /^in2$/] : [/^in$/]).map((name) => input(primitive, name));
}

/** A result that is used twice may be worked out twice, so a short filter can double at each step. */
export function filterCost(filter: Part): number {
  const results = new Map([
    ['SourceGraphic', 0],
    ['SourceAlpha', 0],
  ]);
  let [last, most] = [0, 0];
  for (const primitive of filter.children) {
    const once = PRIMITIVES.get(primitive.name);
    if (!once) continue;
    const inputs = inputsOf(primitive).map((name) => results.get(name) ?? last);
    last = once * Math.max(1, passesOf(primitive)) + sum(inputs);
    most = Math.max(most, last);
    const [result] = valuesOf(primitive, /^result$/);
    if (result) results.set(result, Math.max(last, results.get(result) ?? 0));
  }
  return most;
}

/** How far away the pixels lie that a filter reads, in user units. A blur reads three deviations. */
export function reachOf(filter: Part): number {
  const isRelative = valuesOf(filter, /^primitiveUnits$/).includes('objectBoundingBox');
  const reaches = filter.children.map((primitive) => {
    const most = (name: RegExp) => largest(valuesOf(primitive, name).flatMap(numbersIn));
    if (primitive.name === 'feTile') return Infinity;
    return 3 * most(/^stdDeviation$/) + most(/^(radius|d[xy]|scale)$/);
  });
  return isRelative && sum(reaches) ? Infinity : sum(reaches);
}

/** The cost and the reach of the functions in a `filter` value, such as `blur(2px)`. */
export function filterFunctions(value: string) {
  const functions = value.replace(/(url|rgba?|hsla?)\([^()]*\)|#\w+/gi, '');
  const isInPixels = !/\d(?!px|deg|e[\d+-])[a-z]/i.test(functions);
  return {
    cost: (functions.split('(').length - 1) * (BLUR + PASS),
    reach: isInPixels ? 3 * sum(numbersIn(functions)) : Infinity,
  };
}

/** How many times the drawing's area is painted to give a filter all that it reads. */
export const spreadOf = (reach: number, scale: number) =>
  reach ? Math.min(MAX_SPREAD, (1 + 2 * reach * scale) ** 2) : 1;
