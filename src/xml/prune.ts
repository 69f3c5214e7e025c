import { Element } from './element.js';
import { MARKS } from './parse.js';
import { type StanzaInput, viewOf } from './read-stanza.js';

/** A stanza less all that lies deeper than `levels`, for one that is too large to read whole. */
export const prune = (input: StanzaInput, levels: number): StanzaInput =>
  typeof input === 'string' ? pruneText(input, levels) : pruneTree(input, levels);

function pruneText(text: string, levels: number): string {
  let [kept, from, depth] = ['', 0, 0];
  for (const { 0: mark, index } of text.matchAll(MARKS)) {
    if (mark === '<' && ++depth === levels + 1) kept += text.slice(from, index);
    const isEnd = mark === '</' || mark === '/>';
    if (isEnd && depth-- === levels + 1) from = text.indexOf('>', index) + 1;
  }
  return depth > levels ? kept : kept + text.slice(from);
}

function pruneTree(node: unknown, levels: number): Element | string {
  const view = viewOf(node) ?? '';
  if (typeof view === 'string') return view;
  if (!levels) return '';
  const element = new Element(view.name, view.attributes);
  element.children = view.children.map((child) => pruneTree(child, levels - 1));
  return element;
}
