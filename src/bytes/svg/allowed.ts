import { notAllowed } from './limits.js';

/** An attribute or a CSS property, with its value. */
export type Declaration = [name: string, value: string];

const oneOf = (list: string) => new RegExp(`^(${list.trim().replace(/\s+/g, '|')})$`);

export const SHAPES = oneOf('path rect circle ellipse line polyline polygon');
export const TEXTS = oneOf('text tspan textPath a foreignObject');
export const ANIMATIONS = oneOf('set animate animateColor animateMotion animateTransform');
/** These are painted only where something refers to them, or never. */
export const HIDDEN = oneOf(`defs symbol pattern mask marker clipPath filter linearGradient
  radialGradient title desc metadata style script view flow(Root|Region|Para|Span|Div)`);
const OTHERS = oneOf(`svg g switch use image stop mpath feBlend feColorMatrix feComponentTransfer
  feFunc[RGBA] feComposite feDropShadow feFlood feGaussianBlur feMerge feMergeNode feOffset`);

export const isElement = (name: string) =>
  [SHAPES, TEXTS, ANIMATIONS, HIDDEN, OTHERS].some((names) => names.test(name));

const MAY_REFER = oneOf('fill stroke marker(-start|-mid|-end)? clip-path mask filter shape-.+');
/** These may not be `inherit`, because the check does not pass them on to children. */
const NOT_INHERITED = oneOf('clip-path mask filter d r[xy]? width height scale .*[tT]ransform');
const PLAIN = oneOf(`(-\\w+-)?(transform|animation|transition|user-select)(-.+)? -inkscape-.+ --.+
  (fill|stroke|stop|flood|color|font|solid|paint|image|white-space|margin|padding)(-.+)? c?[xy]
  text-(align.*|anchor|decoration.*|indent|orientation|rendering) (letter|word)-spacing kerning
  line-(height|break) inline-size direction writing-mode block-progression unicode-bidi cursor
  .*baseline.* glyph-orientation-.+ vertical-align opacity display visibility overflow clip(-rule)?
  mask-type isolation mix-blend-mode (enable-)?background (background|lighting)-color translate
  rotate pointer-events (min|max)-(width|height) vector-effect points [xy][12] offset`);
const FUNCTIONS = oneOf(`rgba? hsla? hwb (ok)?l(ab|ch) (icc-)?color light-dark cubic-bezier steps
  (matrix|translate|scale|rotate|skew)([xyz]|3d)? rect`);

export const isProperty = (name: string) =>
  [MAY_REFER, NOT_INHERITED, PLAIN].some((names) => names.test(name));

function mayCall(property: string, name: string) {
  if (name === 'url') return MAY_REFER.test(property);
  if (name === 'var') return /^(fill|stroke|.*color|.*opacity)$/.test(property);
  return FUNCTIONS.test(name) || property.includes('font');
}

/** Throws if a value could stand for something that it does not spell out. */
export function checkValue(name: string, value: string) {
  if (!isProperty(name)) return;
  const words = value.includes('(') ? [...value.toLowerCase().matchAll(/([\w-]+)(\()?/g)] : [];
  const hasOtherCall = words.some(([, word, bracket]) => bracket && !mayCall(name, word!));
  const inherits = NOT_INHERITED.test(name) && /inherit/i.test(value);
  if (hasOtherCall || inherits || /\\|\/\*/.test(value)) throw notAllowed('value', value);
}

/** Returns a reference as `#id`. Browsers differ on escapes, so it may have none. */
export function idIn(reference: string): string {
  if (/^ ?#[^\0- %]{1,500}$/.test(reference)) return reference.trim();
  throw notAllowed('reference', reference);
}
