import { Element } from './element.js';
import { DELIMITERS } from './parse.js';
import { readNode, type StanzaInput } from './read-stanza.js';

/** Drops the elements deeper than `levels`, for a stanza that is too large to read whole. */
export const prune = (input: StanzaInput, levels: number): StanzaInput =>
  typeof input === 'string' ? pruneText(input, levels) : pruneTree(input, levels);

function pruneText(text: string, levels: number): string {
  let [kept, from, depth] = ['', 0, 0];
  for (const { 0: delimiter, index } of text.matchAll(DELIMITERS)) {
    if (delimiter === '<' && ++depth === levels + 1) kept += text.slice(from, index);
    const isEnd = delimiter === '</' || delimiter === '/>';
    if (isEnd && depth-- === levels + 1) from = text.indexOf('>', index) + 1;
  }
  return depth > levels ? kept : kept + text.slice(from);
}

function pruneTree(node: unknown, levels: number): Element | string {
  const tag = readNode(node) ?? '';
  if (typeof tag === 'string') return tag;
  if (!levels) return '';
  const element = new Element(tag.name, tag.attributes);
  element.children = tag.children.map((child) => pruneTree(child, levels - 1));
  return element;
}
