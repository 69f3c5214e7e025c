import { optional, tooLarge } from '../../error.js';
import { OVERRIDE } from '../core/text-shape.js';
import { createLinkifier } from './linkify.js';
import type { RichNode } from './nodes.js';
import { type NodeFactory, readSpans } from './spans.js';

/** Quotations nest this deep at most. Any further `>` stays text. */
const MAX_QUOTE_DEPTH = 8;
/** A text with more blocks and spans shows with no styling. */
const MAX_ELEMENTS = 2000;
/** A longer text is cut into pages, which the browser lays out only as they come into view. */
const MAX_UNPAGED_LENGTH = 8000;
const PAGE_LENGTH = 4000;
const ESTIMATED_LINE_LENGTH = 80;

/** A `>` starts no quotation in a face such as `>:)` or `>_<`, or in a comparison such as `>5`. */
const QUOTE = String.raw`>(?![:;=\d]|[^\s>]{0,3}<|[^\s>]{1,3}>)`;
/** A code block runs up to its closing line, or the end. Backticks after its fence open no block. */
const CODE_BLOCK =
  '(?<fence>`{3,})(?<info>[^\\n`]*)\\n(?<code>.*?)(?:(?<![^\\n])(?:```|\\k<fence>)\\r?(?:\\n|$)|$)';
const BLOCK = new RegExp(
  String.raw`(?<![^\n])(?:${CODE_BLOCK}|(?<quotation>(?:${QUOTE}[^\n]*(?:\n|$))+))`,
  'gs',
);
const QUOTE_MARK = /(?<![^\n])>[^\S\n]?/g;
const QUOTED_LINE = new RegExp(`^${QUOTE}`);
/** What follows a fence is dropped only if it is blank or names a language, as in Markdown. */
const LANGUAGE = new RegExp(
  '^\\s*(bash|c|cpp|css|diff|go|html|java|js|javascript|json|lua|php|py|python|ruby|rust|sh|sql|toml|ts|typescript|xml|ya?ml)?\\r?$',
);

export const isQuotation = (line: string) => QUOTED_LINE.test(line);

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

function inPages(text: string, read: (page: string) => RichNode[]): RichNode[] {
  return splitPages(text).map((page) => {
    const lineBreaks = page.split('\n').length - 1;
    const lines = Math.max(lineBreaks, Math.ceil(page.length / ESTIMATED_LINE_LENGTH));
    const style = `contain-intrinsic-block-size: auto ${lines}lh`;
    return { tag: 'div', className: 'page', style, children: read(page) };
  });
}

function readStyled(fullText: string): RichNode[] {
  let count = 0;
  const make: NodeFactory = {
    text: createLinkifier(),
    element(tag, children) {
      if (++count > MAX_ELEMENTS) throw tooLarge('The text has too many styles.');
      return { tag, children };
    },
  };
  const paged = (text: string, read: (text: string) => RichNode[]) =>
    fullText.length > MAX_UNPAGED_LENGTH ? inPages(text, read) : read(text);
  const readLines = (text: string) => paged(text, (page) => readSpans(page, make));

  function readBlocks(text: string, depth: number): RichNode[] {
    const nodes: RichNode[][] = [];
    let emittedUpTo = 0;
    for (const { 0: block, groups, index } of text.matchAll(BLOCK)) {
      const { info = '', code = '', quotation } = groups!;
      if (quotation && depth === MAX_QUOTE_DEPTH) continue;
      nodes.push(readLines(text.slice(emittedUpTo, index)));
      const children = quotation
        ? readBlocks(quotation.replace(QUOTE_MARK, ''), depth + 1)
        : paged(LANGUAGE.test(info) ? code : `${info}\n${code}`, (page) => [page]);
      nodes.push([make.element(quotation ? 'blockquote' : 'pre', children)]);
      emittedUpTo = index + block.length;
    }
    return [...nodes, readLines(text.slice(emittedUpTo))].flat();
  }
  return readBlocks(fullText, 0);
}

/** Parses the links in plain text, and by default its styling (XEP-0393). */
export function readPlainText(text: string, { isStyled = true } = {}): RichNode[] {
  // A right-to-left override reaches across spans, and the linkifier would miss one inside code.
  const hasStyles = isStyled && /[*_~`>]/.test(text) && !text.includes(OVERRIDE);
  const styled = hasStyles && optional(() => readStyled(text));
  if (styled) return styled;
  const linkify = createLinkifier();
  return text.length > MAX_UNPAGED_LENGTH ? inPages(text, linkify) : linkify(text);
}
