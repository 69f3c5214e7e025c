import { unlessThrows } from '../../error.js';
import { ParsedElement, ParsedText } from '../../xml/parse.js';
import { type Budget, tooCostly, unbounded } from './budget.js';
import { KEYFRAMES, readDeclarations, readStyleSheet, type Rule } from './css.js';
import { allowedName, ANIMATIONS, localName } from './elements.js';
import { append, type Part, valuesOf } from './part.js';
import { checkAttribute, checkProperty, type Declaration, idIn } from './properties.js';
import { checkTiming } from './timing.js';

const COST = { element: 20, declaration: 1, character: 0.1, text: 0.01, css: 0.5, selector: 0.3 };

/** Parsers compare each attribute with all before it. */
const MAX_ATTRIBUTES = 200;

/** The attributes that an animation may change beside the CSS properties. */
const ANIMATED =
  /^(points|[fd][xyr]|[xy][12]|offset|viewBox|(gradient|pattern)Transform|startOffset|stdDeviation|baseFrequency|seed|values)$/;

/** An SVG's elements, each with the styles and animations that may apply to it. */
export class Drawing {
  readonly root: Part;
  readonly parts: Part[] = [];
  isAnimated = false;

  readonly #budget: Budget;
  readonly #ids = new Map<string, Part[]>();
  readonly #rules = new Map<string, Rule[]>();

  constructor(root: ParsedElement, budget: Budget) {
    this.#budget = budget;
    this.root = this.#read(root);
    for (const part of this.parts) if (part.name === 'style') this.#addStyleSheet(part.text);
    for (const part of this.parts) this.#applyRules(part);
    const animations = this.parts.filter(({ name }) => ANIMATIONS.has(name));
    for (const animation of animations) this.#applyAnimation(animation);
    checkTiming(animations);
  }

  /** All that have the id, since browsers differ on which of them counts. */
  withId(id: string): Part[] {
    const parts = this.#ids.get(id) ?? [];
    this.#budget.build(parts.length * COST.declaration);
    return parts;
  }

  /** What a part's `href` names. */
  targetsOf(part: Part): Part[] {
    return valuesOf(part, /^href$/)
      .filter(Boolean)
      .flatMap((href) => this.withId(idIn(href)));
  }

  #read(element: ParsedElement, parent?: Part): Part {
    const name = allowedName(element);
    const part: Part = {
      name,
      parent,
      children: [],
      text: '',
      declarations: [],
      cost: COST.element,
    };
    this.parts.push(part);
    const attributes = Object.entries(element.attributes);
    if (attributes.length > MAX_ATTRIBUTES) throw tooCostly('has too many attributes');
    for (const [key, value] of attributes) {
      const declaration: Declaration = [localName(key) === 'href' ? 'href' : key, value];
      if (key === 'id') {
        for (const id of new Set([
          value,
          unlessThrows(URIError, () => decodeURIComponent(value)) ?? value,
        ])) {
          append(this.#ids, id, part);
        }
      }
      if (declaration[0] !== 'href') {
        this.#budget.build(value.length * (key === 'd' ? COST.character : COST.css));
      }
      checkAttribute(declaration);
      this.#declare(part, key === 'style' ? readDeclarations(value) : [declaration]);
    }
    for (const node of element.children) {
      if (node instanceof ParsedElement) part.children.push(this.#read(node, part));
      else if (node instanceof ParsedText) part.text += node.text;
    }
    part.cost += part.text.length * COST.text;
    // Browsers differ on whether the text inside them is part of the sheet.
    if (name === 'style' && part.children.length) throw unbounded('elements in a style sheet');
    return part;
  }

  #declare(part: Part, declarations: Declaration[]) {
    this.#budget.build(declarations.length * COST.declaration);
    for (const declaration of declarations) {
      const [name, value] = declaration;
      part.declarations.push(declaration);
      // An embedded picture is charged by its pixels.
      const length = name === 'href' && part.name === 'image' ? 0 : value.length;
      part.cost += COST.declaration + length * COST.character;
    }
  }

  #addStyleSheet(css: string) {
    this.#budget.build(COST.element + css.length * COST.css);
    for (const rule of readStyleSheet(css)) {
      for (const key of rule.keys) append(this.#rules, key, rule);
    }
  }

  #applyRules(part: Part) {
    const ids = valuesOf(part, /^id$/).map((id) => `#${id}`);
    const classes = valuesOf(part, /^class$/).flatMap((list) => list.split(/[ \t\n\r]+/));
    const keys = ['*', part.name.toLowerCase(), ...ids, ...classes.map((name) => `.${name}`)];
    for (const key of new Set(keys)) this.#applyKey(part, key);
    if (this.#rules.has(KEYFRAMES) && valuesOf(part, /animation/).length) {
      this.isAnimated = true;
      this.#applyKey(part, KEYFRAMES);
    }
  }

  #applyKey(part: Part, key: string) {
    for (const { selector, declarations } of this.#rules.get(key) ?? []) {
      // A browser may try a selector on every ancestor, or count every sibling.
      const cost = (1 + selector.length * (/[\s:]/.test(selector) ? 4 : 1)) * COST.selector;
      this.#budget.build(cost);
      part.cost += cost;
      this.#declare(part, declarations);
    }
  }

  #applyAnimation(animation: Part) {
    this.isAnimated = true;
    const values = valuesOf(animation, /^(from|to|by|values)$/).flatMap((list) => list.split(';'));
    const [type = 'translate'] = valuesOf(animation, /^type$/);
    const targets = [animation.parent ?? animation, ...this.targetsOf(animation)];
    for (const name of valuesOf(animation, /^attributeName$/).map((each) => each.trim())) {
      const declarations = values.map((value): Declaration => [
        name,
        animation.name === 'animateTransform' ? `${type}(${value})` : value.trim(),
      ]);
      for (const target of targets) this.#declare(target, declarations);
      if (!ANIMATED.test(name)) declarations.forEach(checkProperty);
    }
  }
}
