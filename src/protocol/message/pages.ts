import type { RichElement, RichNode } from './nodes.js';

/** A longer text is cut into pages, which the browser lays out only as they come into view. */
export const LONG = 8000;
const PAGE = 4000;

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

export function inPages(text: string, read: (page: string) => RichNode[]): RichElement[] {
  return cut(text).map((page) => {
    const lines = Math.max(page.split('\n').length - 1, Math.ceil(page.length / 80));
    const style = `contain-intrinsic-block-size: auto ${lines}lh`;
    return { tag: 'div', className: 'page', style, children: read(page) };
  });
}
