import { Element } from './element.js';

type Attributes = Record<string, string | number | undefined>;
type Child = Element | string | false | undefined;

/** The server closes the stream if a stanza has one of these characters. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Builds an element, leaving out what is undefined and the characters that XML cannot carry. */
export function xml(
  name: string,
  attributes: Attributes = {},
  ...nodes: (Child | Child[])[]
): Element {
  const element = new Element(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) element.attrs[key] = `${value}`.replace(NOT_XML, '');
  }
  for (const node of nodes.flat()) {
    if (node) element.cnode(typeof node === 'string' ? node.replace(NOT_XML, '') : node);
  }
  return element;
}
