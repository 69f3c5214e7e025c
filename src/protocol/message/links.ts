import { linkify, MAX_LINKS } from './linkify.js';
import type { RichNode } from './nodes.js';

/** After it, text is drawn from right to left, and a URL's end can spell another host. */
export const OVERRIDE = '\u202e';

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
