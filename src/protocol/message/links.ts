import { linkify, MAX_LINKS } from './linkify.js';
import type { RichNode } from './nodes.js';

/** Makes links of the addresses in the texts of one message. */
export type Linker = (text: string) => RichNode[];

export function createLinker(): Linker {
  let left = MAX_LINKS;
  return (text) =>
    linkify(text, left).map((part) => {
      if (typeof part === 'string') return part;
      left--;
      return { tag: 'a', href: part.href, children: [part.text] };
    });
}
