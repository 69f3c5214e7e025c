import { type Element, elements, namespaceOf } from '../../xml/element.js';
import { ANIMATIONS, checkValue, type Declaration, isElement, isProperty } from './allowed.js';
import { readDeclarations, readStyleSheet } from './css.js';
import { type Counter, notAllowed, tooLarge } from './limits.js';

export interface SvgNode {
  name: string;
  text: string;
  parent?: SvgNode;
  children: SvgNode[];
  /** All that attributes, styles and animations could give it, whichever of them wins. */
  values: Declaration[];
}

const MAX_ATTRIBUTES = 200;
const MANY_STARTS = /.{100}|;.*;.*\S|(\.[a-z].*){2}/s;
const UNDER_10_MS = /\.\d\d0*[1-9]|(\.\d+|[1-9])ms|\de-/i;
const DRAWN_NAMESPACE = /w3\.org\/(2000\/svg|1999\/xhtml|1998\/Math)/;

export const valuesOf = (node: SvgNode, names: RegExp) =>
  node.values.filter(([name]) => names.test(name)).map(([, value]) => value);

/** Checks what is allowed. Returns a function that finds nodes by `#id`, `.class`, name or `*`. */
export function readTree(root: Element, counter: Counter) {
  const index = new Map<string, Set<SvgNode>>();
  const find = (key: string) => [...(index.get(key) ?? [])];

  function addValues(node: SvgNode, values: Declaration[]) {
    for (const [name, value] of values) {
      if (!name.endsWith('href')) counter.add('characters', 5 + value.length);
      checkValue(name, value);
      node.values.push([name, value]);
    }
  }

  function read(element: Element, parent?: SvgNode): SvgNode {
    const { style = '', ...attrs } = element.attrs as Record<string, string>;
    if (Object.keys(attrs).length > MAX_ATTRIBUTES) throw tooLarge('too many attributes');
    // An element of another namespace is an editor's own, which a browser ignores.
    const name = DRAWN_NAMESPACE.test(namespaceOf(element)) ? element.name : '';
    const isAllowed = !name || (namespaceOf(element).includes('svg') && isElement(name));
    if (!isAllowed || parent?.name === 'style') throw notAllowed('element', element.name);
    const node: SvgNode = { name, text: element.getText(), parent, children: [], values: [] };
    addValues(node, [...Object.entries(attrs), ...readDeclarations(style)]);
    const classes = attrs.class?.split(/[ \t\n\r]+/).map((each) => `.${each}`) ?? [];
    for (const key of ['*', name.toLowerCase(), `#${attrs.id}`, ...classes]) {
      index.set(key, (index.get(key) ?? new Set()).add(node));
    }
    node.children = elements(element).map((child) => read(child, node));
    return node;
  }

  read(root);
  const rules = find('style').flatMap(({ text }) => [...readStyleSheet(text)]);
  for (const { key, selector, values } of rules) {
    for (const node of find(key)) addValues(node, [['selector', selector], ...values]);
  }
  const animations = find('*').filter(({ name }) => ANIMATIONS.test(name));
  checkTiming(animations, counter);
  for (const node of animations) {
    const [name = 'transform'] = valuesOf(node, /^attributeName$/);
    if (!isProperty(name) || valuesOf(node, /href$/).length) throw notAllowed('animation of', name);
    const steps = valuesOf(node, /^(type|from|to|by|values)$/).join(';');
    addValues(node.parent ?? node, [[name, steps]]);
  }
  return find;
}

/** Animations can start each other in a loop, and a browser takes every turn, however short. */
function checkTiming(animations: SvgNode[], counter: Counter) {
  const all = (names: RegExp) => animations.flatMap((node) => valuesOf(node, names));
  const links = all(/^(begin|end)$/).filter((list) => /\.[a-z]/.test(list));
  counter.add('linked animations', links.length);
  const times = all(/^(begin|end|dur|min|max|repeatDur)$/);
  const isTooFast = (time: string) =>
    MANY_STARTS.test(time.slice(0, 100)) || UNDER_10_MS.test(time);
  const endsEarly = /[.-]/.test(all(/^repeatCount$/).join());
  if (links.length && (endsEarly || times.some(isTooFast))) throw tooLarge('too fast a loop');
}
