import { type Budget, tooCostly, unbounded } from './budget.js';
import { BUILD, glyphsCost, isLayer, outlineCost, PAINT, paintCost } from './costs.js';
import type { Drawing } from './drawing.js';
import { ANIMATIONS, DEFINITIONS, SHAPES, TEXTS, UNDRAWN } from './elements.js';
import { filterFunctions, reachOf, spreadOf } from './filter.js';
import { cornersOf, dashesOf } from './outline.js';
import { type Part, sum, valuesOf } from './part.js';
import { type Declaration, idsIn } from './properties.js';
import { rootScale, scaleOf, tileArea } from './scale.js';

/** An animation is painted again and again. */
const REPAINTS = 2;

const MAX_DEPTH = 64;

interface Context {
  /** The inherited values that cost something. */
  inherited: Declaration[];
  /** How many times the drawing's area it may paint. Zero for what is not drawn. */
  area: number;
  scale: number;
  depth: number;
}

const refers = ([, value]: Declaration) => /url\(/i.test(value);
const isPaint = (each: Declaration) => /^(fill|stroke)$/.test(each[0]) && refers(each);
const isMarker = (each: Declaration) => /^marker(-|$)/.test(each[0]) && refers(each);
const isStroke = ([name, value]: Declaration) => name === 'stroke' && value !== 'none';
const isDashes = ([name, value]: Declaration) => name === 'stroke-dasharray' && /[1-9]/.test(value);

const passedOn = (part: Part) =>
  part.declarations.filter((each) =>
    [isPaint, isMarker, isStroke, isDashes].some((is) => is(each)),
  );

const isInText = (part?: Part): boolean =>
  !!part && (TEXTS.has(part.name) || isInText(part.parent));

/** Goes through a drawing as a browser does, into every reference, until the budget ends. */
export class Walk {
  readonly #drawing: Drawing;
  readonly #budget: Budget;

  constructor(drawing: Drawing, budget: Budget) {
    this.#drawing = drawing;
    this.#budget = budget;
  }

  run() {
    const { root, isAnimated } = this.#drawing;
    const area = isAnimated ? REPAINTS : 1;
    this.#visit(root, { inherited: [], area, scale: rootScale(root), depth: 0 });
  }

  #visit(part: Part, outer: Context) {
    if (outer.depth > MAX_DEPTH) throw tooCostly('refers to itself, or is nested too deeply');
    this.#budget.build(part.cost + outer.inherited.length * BUILD.value);
    if (ANIMATIONS.has(part.name)) this.#budget.build(BUILD.animation);
    const scale = scaleOf(part, outer.scale);
    const context = {
      inherited: [...outer.inherited, ...passedOn(part)],
      area: outer.area && outer.area * spreadOf(this.#reachOf(part), scale),
      scale,
      depth: outer.depth + 1,
    };
    if (context.area) this.#paint(part, context);
    if (part.text && isInText(part)) this.#budget.build(glyphsCost(part.text));
    this.#followHref(part, context);
    for (const child of part.children) {
      const isDrawn = !DEFINITIONS.has(child.name) && !UNDRAWN.has(child.name);
      this.#visit(child, isDrawn ? context : { ...context, area: 0 });
    }
  }

  /** What the `url()`s in a value name. */
  #named(value: string): Part[] {
    this.#budget.build(value.length * BUILD.character);
    return idsIn(value).flatMap((id) => this.#drawing.withId(id));
  }

  #reachOf(part: Part): number {
    const reaches = valuesOf(part, /^filter$/).map((value) => {
      const filters = this.#named(value);
      for (const { children } of filters)
        this.#budget.build(sum(children.map(({ cost }) => cost)) / 4);
      return filterFunctions(value).reach + sum(filters.map(reachOf));
    });
    return sum(reaches);
  }

  #followHref(part: Part, context: Context) {
    if (/^(use|textPath|mpath)$/.test(part.name)) {
      for (const target of this.#drawing.targetsOf(part)) this.#visit(target, context);
    } else if (/^pattern$|Gradient$/.test(part.name)) {
      for (const target of this.#drawing.targetsOf(part)) this.#refer(target, context);
    } else if (/^(filter|feImage)$/.test(part.name)) {
      const isLinked = valuesOf(part, /^href$/).some((href) => href.includes('#'));
      if (isLinked) throw unbounded('a filter that refers to another element');
    }
  }

  /** A definition inherits from where it stands, and not from what refers to it. */
  #refer(target: Part, context: Context, inherited: Declaration[] = []) {
    for (let above = target.parent; above; above = above.parent) {
      this.#budget.build(above.cost * BUILD.ancestor);
      inherited = inherited.concat(passedOn(above));
    }
    this.#visit(target, { ...context, inherited });
  }

  #referTo(value: string, context: Context, inherited?: Declaration[]) {
    for (const target of this.#named(value)) {
      const tile = target.name === 'pattern' ? tileArea(target, context.scale) : 1;
      this.#refer(target, { ...context, area: context.area * tile }, inherited);
    }
  }

  #paint(part: Part, context: Context) {
    this.#budget.paint(context.area * paintCost(part));
    for (const [, value] of part.declarations.filter(isLayer)) this.#referTo(value, context);
    if (SHAPES.has(part.name)) this.#paintShape(part, context);
    else if (part.text.trim() && isInText(part)) this.#paintText(part, context);
  }

  #paintShape(shape: Part, context: Context) {
    const { inherited, area } = context;
    const dashArrays = inherited.filter(isDashes).map(([, value]) => value);
    this.#budget.build(dashArrays.join().length * BUILD.value);
    const [corners, dashes] = [cornersOf(shape), dashesOf(shape, dashArrays)];
    this.#budget.paint(area * outlineCost(corners, dashes, inherited.some(isStroke)));

    const paints = inherited.filter(isPaint);
    for (const [, value] of paints) this.#referTo(value, context);
    for (const [name, value] of inherited.filter(isMarker)) {
      const count = /start|end/.test(name) ? 1 : corners;
      // With `context-fill`, a marker is painted as its shape is.
      for (let i = 0; i < count; i++) this.#referTo(value, context, paints);
    }
  }

  #paintText({ text }: Part, context: Context) {
    const { inherited, area } = context;
    if (inherited.some(isDashes)) throw unbounded('dashed text');
    const glyphs = text.replace(/\s+/g, '').length;
    this.#budget.paint(
      area * glyphs * (inherited.some(isStroke) ? PAINT.strokedGlyph : PAINT.glyph),
    );
    for (const [, value] of inherited.filter(isPaint)) {
      for (let i = 0; i < glyphs; i++) this.#referTo(value, context);
    }
  }
}
