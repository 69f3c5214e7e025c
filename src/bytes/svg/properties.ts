import { quote } from '../../error.js';
import { unbounded } from './budget.js';

/** A value that an attribute or a CSS property has, or may get. */
export type Declaration = [name: string, value: string];

/** The properties that may refer to another element. */
const REFERRING = /^(fill|stroke|marker(-start|-mid|-end)?|clip-path|mask|filter)$/;

/** The properties whose values the model reads. */
const MODELLED = /^(stroke-dasharray|vector-effect|d|r[xy]?|width|height)$/;

/** The properties that cost about the same with any value. */
const PLAIN = new RegExp(
  `^(-webkit-|-moz-|-ms-|-o-)?(${[
    '(fill|stroke|stop|flood|color|font|solid|shape|paint|image|transform|animation)(-.+)?',
    'text-(align|align-last|anchor|decoration.*|indent|orientation|rendering|transform)',
    '(letter|word)-spacing|line-(height|break)|white-space.*|inline-size|kerning|direction',
    'writing-mode|block-progression|unicode-bidi|.*baseline.*|glyph-orientation-.+|vertical-align',
    'opacity|display|visibility|overflow|clip|clip-rule|mask-type|isolation|mix-blend-mode',
    'background(-color)?|enable-background|lighting-color|c?[xy]|translate|rotate|scale',
    'cursor|pointer-events|user-select|margin.*|padding.*|position|top|left|z-index|flex.*',
    '(min|max)-(width|height)|box-sizing|border-radius|transition.*|-inkscape-.+|--.+',
  ].join('|')})$`,
);

/** The model does not pass these on to children, so none may ask to inherit them. */
const OWN = /^(clip-path|mask|filter|d|r[xy]?|width|height|vector-effect|scale|.*transform)$/;

const COLORS = /^(fill|stroke|(.+-)?(color|opacity))$/;

const FUNCTIONS = new RegExp(
  `^(${[
    'rgba?|hsla?|hwb|(ok)?l(ab|ch)|color|icc-color|light-dark',
    '(matrix|translate|scale|rotate|skew)([xyz]|3d)?|cubic-bezier|steps|rect',
    'blur|drop-shadow|brightness|contrast|grayscale|hue-rotate|invert|opacity|saturate|sepia',
  ].join('|')})$`,
);

function mayCall(property: string, name: string) {
  if (name === 'url') return REFERRING.test(property);
  // No custom property can hold a `url()` or a `var()`, so it adds nothing to a colour's cost.
  if (name === 'var') return COLORS.test(property);
  return FUNCTIONS.test(name) || property.includes('font');
}

/** Refuses a value that may stand for something that it does not spell out. */
function checkValue([name, value]: Declaration) {
  const calls = [...value.toLowerCase().matchAll(/([\w-]+)(\()?/g)].filter((word) => word[2]);
  if (
    /\\|\/\*/.test(value) ||
    (OWN.test(name) && /inherit/i.test(value)) ||
    !calls.every((call) => mayCall(name, call[1]!))
  ) {
    throw unbounded(`the value ${quote(value)}`);
  }
}

/** Any other attribute is read by the model as it stands, or costs no more than its length. */
export function checkAttribute(declaration: Declaration) {
  const [name] = declaration;
  const isStyle =
    REFERRING.test(name) || MODELLED.test(name) || /^(cursor|(pattern)?transform)$/i.test(name);
  const isPathData = name === 'd' && !/[(\\]|inherit/i.test(declaration[1]);
  if (isStyle && !isPathData) checkValue(declaration);
}

export function checkProperty(declaration: Declaration) {
  const [name] = declaration;
  if (![REFERRING, MODELLED, PLAIN].some((names) => names.test(name))) {
    throw unbounded(`the style ${quote(name)}`);
  }
  checkValue(declaration);
}

/** The id in a reference such as `#a`. Browsers differ on escapes, so it may have none. */
export function idIn(reference: string): string {
  const id = /^#([^\0- %]+)$/.exec(reference.trim())?.[1];
  if (id === undefined) throw unbounded(`the reference ${quote(reference)}`);
  return id;
}

/** The ids that a value's `url()`s name. */
export const idsIn = (value: string) =>
  value
    .split(/url\(/i)
    .slice(1)
    .map((rest) => {
      const match = /^\s*(?:"([^"]*)"|'([^']*)'|([^"'()\s]*))\s*(?:\)|$)/.exec(rest.slice(0, 500));
      return idIn(match?.[0].endsWith(')') ? (match[1] ?? match[2] ?? match[3]!) : '');
    });
