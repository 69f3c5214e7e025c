import { quote } from '../../error.js';
import type { ParsedElement } from '../../xml/parse.js';
import { unbounded } from './budget.js';
import { PRIMITIVES } from './filter.js';

const names = (list: string) => new Set(list.split(' '));

export const SHAPES = names('path rect circle ellipse line polyline polygon');
export const TEXTS = names('text tspan textPath foreignObject');
export const ANIMATIONS = names('set animate animateColor animateMotion animateTransform');

/** Drawn only where something refers to them. */
export const DEFINITIONS = names(
  'defs symbol pattern mask marker clipPath filter linearGradient radialGradient',
);

/** No script runs in an `<img>`, and no browser draws Inkscape's flowed text. */
export const UNDRAWN = names(
  'title desc metadata style script view flowRoot flowRegion flowPara flowSpan flowDiv',
);

const OTHERS = names('svg g a switch use image stop mpath');

const ALLOWED = [SHAPES, TEXTS, ANIMATIONS, DEFINITIONS, UNDRAWN, OTHERS, PRIMITIVES];

export const localName = (name: string) => name.slice(name.indexOf(':') + 1);

function namespaceOf(element: ParsedElement): string {
  const colon = element.name.indexOf(':');
  const attribute = colon < 0 ? 'xmlns' : `xmlns:${element.name.slice(0, colon)}`;
  for (let at = element; at.attributes; at = at.parent as ParsedElement) {
    if (attribute in at.attributes) return at.attributes[attribute]!;
  }
  return '';
}

/** An allowed element's name, or `''` for an editor's own, which means nothing to a browser. */
export function allowedName(element: ParsedElement): string {
  const [name, namespace] = [localName(element.name), namespaceOf(element)];
  if (!/www\.w3\.org\/(2000\/svg|1999\/xhtml|1998\/Math)/.test(namespace)) return '';
  if (namespace.includes('svg') && ALLOWED.some((set) => set.has(name))) return name;
  throw unbounded(`the element ${quote(name)}`);
}
