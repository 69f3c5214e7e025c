import { OVERRIDE } from '../core/text-shape.js';
import { linkify, MAX_LINKS } from './linkify.js';
import type { RichNode } from './nodes.js';

/** Makes links of the addresses in the texts of one message. */
export type Linker = (text: string) => RichNode[];

export function createLinker(): Linker {
  let left = MAX_LINKS;
  return (text) => {
    const parts = linkify(text, left);
    left = text.includes(OVERRIDE)
      ? 0
      : left - parts.filter((part) => typeof part !== 'string').length;
    return parts.map((part) =>
      typeof part === 'string' ? part : { tag: 'a', href: part.href, children: [part.text] },
    );
  };
}
