import { linkify } from '../../protocol/message/linkify.js';
import type { RichNode } from '../../protocol/message/rich-text.js';
import { MAX_LINKS } from '../core/links.js';

/** A longer text is cut into pages, which the browser lays out only as they come into view. */
const LONG = 8000;
const PAGE = 4000;

export interface Page {
  nodes: RichNode[];
  /** How many lines it is guessed to take until it is laid out. */
  lines: number;
}

/** Ends a page after a line where it can, else after a word, and never inside a character. */
function cut(text: string): string[] {
  const pages = [];
  for (let start = 0; start < text.length;) {
    const most = text.slice(start, start + PAGE).replace(/[\ud800-\udbff]$/, '');
    const isLast = start + PAGE >= text.length;
    const end = isLast
      ? PAGE
      : most.lastIndexOf('\n') + 1 || most.lastIndexOf(' ') + 1 || most.length;
    pages.push(text.slice(start, (start += end)));
  }
  return pages;
}

/** Plain text with its links. One page, unless it is long. */
export function paginate(text: string): Page[] {
  let links = 0;
  return (text.length > LONG ? cut(text) : [text]).map((page) => {
    const nodes = linkify(page, MAX_LINKS - links).map((part): RichNode => {
      if (typeof part === 'string') return part;
      links++;
      return { tag: 'a', href: part.href, children: [part.text] };
    });
    return { nodes, lines: Math.max(page.split('\n').length - 1, Math.ceil(page.length / 80)) };
  });
}
