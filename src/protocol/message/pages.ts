import type { RichElement, RichNode } from './nodes.js';

/** A longer text is cut into pages, which the browser lays out only as they come into view. */
export const MAX_UNPAGED_LENGTH = 8000;
const PAGE_LENGTH = 4000;
const ESTIMATED_LINE_LENGTH = 80;

/** Ends a page after a line where it can, else after a word, and never inside a character. */
function splitPages(text: string): string[] {
  const pages = [];
  for (let start = 0; start < text.length;) {
    const longest = text.slice(start, start + PAGE_LENGTH).replace(/[\ud800-\udbff]$/, '');
    const isLast = start + PAGE_LENGTH >= text.length;
    const end = isLast
      ? PAGE_LENGTH
      : longest.lastIndexOf('\n') + 1 || longest.lastIndexOf(' ') + 1 || longest.length;
    pages.push(text.slice(start, (start += end)));
  }
  return pages;
}

export function inPages(text: string, read: (page: string) => RichNode[]): RichElement[] {
  return splitPages(text).map((page) => {
    const lines = Math.max(
      page.split('\n').length - 1,
      Math.ceil(page.length / ESTIMATED_LINE_LENGTH),
    );
    const style = `contain-intrinsic-block-size: auto ${lines}lh`;
    return { tag: 'div', className: 'page', style, children: read(page) };
  });
}
