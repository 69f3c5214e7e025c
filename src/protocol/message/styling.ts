import { optional, XmppError } from '../../error.js';
import { OVERRIDE } from '../core/text-shape.js';
import { createLinker } from './links.js';
import type { RichNode } from './nodes.js';
import { inPages, LONG } from './pages.js';
import { readSpans, type SpanMaker } from './spans.js';

/** Quotations inside quotations. Further `>` stay text. */
const MAX_DEPTH = 8;
/** A text with more blocks and spans shows with no styling. */
const MAX_ELEMENTS = 2000;

/**
 * Preformatted text, up to its closing line or the end; or the lines of a quotation. The rest of an
 * opening line is dropped, so code that begins and ends on one line opens no block.
 */
const BLOCK =
  /(?<![^\n])(?:```[^\n`]*\n(.*?)(?:(?<![^\n])```\r?(?:\n|$)|$)|((?:>[^\n]*(?:\n|$))+))/gs;

function styled(whole: string): RichNode[] {
  let count = 0;
  const make: SpanMaker = {
    text: createLinker(),
    element(tag, children) {
      if (++count > MAX_ELEMENTS) throw new XmppError('too-large', 'The text has too many styles.');
      return { tag, children };
    },
  };
  const paged = (text: string, read: (text: string) => RichNode[]) =>
    whole.length > LONG ? inPages(text, read) : read(text);
  const lines = (text: string) => paged(text, (page) => readSpans(page, make));

  function blocks(text: string, depth: number): RichNode[] {
    const nodes: RichNode[][] = [];
    let done = 0;
    for (const { 0: block, 1: code = '', 2: quotation, index } of text.matchAll(BLOCK)) {
      if (quotation && depth === MAX_DEPTH) continue;
      nodes.push(lines(text.slice(done, index)), [
        quotation
          ? make.element(
              'blockquote',
              blocks(quotation.replace(/(?<![^\n])>[^\S\n]?/g, ''), depth + 1),
            )
          : make.element(
              'pre',
              paged(code, (page) => [page]),
            ),
      ]);
      done = index + block.length;
    }
    return [...nodes, lines(text.slice(done))].flat();
  }
  return blocks(whole, 0);
}

function unstyled(text: string): RichNode[] {
  const link = createLinker();
  return text.length > LONG ? inPages(text, link) : link(text);
}

/** Plain text with its links, and by default with its styling (XEP-0393). */
export function readPlainText(text: string, { isStyled = true } = {}): RichNode[] {
  // An override reaches across spans, and the linker would not see one that stands in code.
  const hasStyles = isStyled && /[*_~`>]/.test(text) && !text.includes(OVERRIDE);
  return (hasStyles && optional(() => styled(text))) || unstyled(text);
}
