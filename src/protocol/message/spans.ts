import type { RichNode } from './nodes.js';

// Parses the spans of XEP-0393 in linear time: the text is scanned once for each of the four marks.

const TAGS: Record<string, string> = { '*': 'strong', _: 'em', '~': 's', '`': 'code' };

const SPACE = /[\s\x85]/;
const URL_IN_TEXT = /(?:https?:\/\/|xmpp:|mailto:|\bwww\.)\S+/gi;
/** After a URL, these belong to the sentence, and marks among them may close a span. */
const AFTER_URL = '*_~`.,;:!?)]"\'';
/** Some scripts put no space after punctuation, so a mark before it may close a span in a URL. */
const MARK_BEFORE_PUNCTUATION = /[*_~](?=(?![ -~])\p{P})/u;

/** Replaces each mark inside a URL with an `x`, so that it opens or closes no span. */
function maskUrls(text: string): string {
  return text.replace(URL_IN_TEXT, (url, at: number) => {
    const closer = MARK_BEFORE_PUNCTUATION.exec(url);
    let end = closer && closer[0] === text[at - 1] ? closer.index : url.length;
    while (AFTER_URL.includes(url[end - 1]!)) end--;
    return url.slice(0, end).replace(/[*_~]/g, 'x') + url.slice(end);
  });
}

/** Returns a function that finds the next match from a position. Positions must not decrease. */
function forwardSearch(text: string, pattern: RegExp): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found >= from) return found;
    pattern.lastIndex = from;
    return (found = pattern.exec(text)?.index ?? Infinity);
  };
}

export interface NodeFactory {
  /** Makes the nodes for the text between the spans. */
  text(text: string): RichNode[];
  element(tag: string, children: RichNode[]): RichNode;
}

/** Parses the spans in some lines of text. The marks stay in the text. */
export function readSpans(text: string, make: NodeFactory): RichNode[] {
  if (!/[*_~`]/.test(text)) return make.text(text);
  const marks = maskUrls(text);
  const nextMark = forwardSearch(marks, /[*_~`]/g);
  const lineEnd = forwardSearch(marks, /\n/g);
  const closers = Object.fromEntries(
    Object.keys(TAGS).map((mark) => [
      mark,
      forwardSearch(marks, new RegExp(`(?<![\\s\\x85])[${mark}]`, 'g')),
    ]),
  );

  /** Where the span that opens here closes, or -1 if none does. */
  function closerOf(at: number, start: number, end: number): number {
    const [before, mark, after = ' '] = [marks[at - 1], marks[at]!, marks[at + 1]];
    const mayOpen = (at === start || SPACE.test(before!)) && !SPACE.test(after) && after !== mark;
    const closer = mayOpen ? closers[mark]!(at + 2) : Infinity;
    return closer < Math.min(end, lineEnd(at)) ? closer : -1;
  }

  function read(start: number, end: number): RichNode[] {
    const nodes: RichNode[][] = [];
    let emittedUpTo = start;
    for (let at = nextMark(start); at < end; at = nextMark(at + 1)) {
      const closer = closerOf(at, start, end);
      if (closer < 0) continue;
      const mark = text[at]!;
      nodes.push(make.text(text.slice(emittedUpTo, at)));
      const inner = mark === '`' ? [text.slice(at + 1, closer)] : read(at + 1, closer);
      const markNode: RichNode = { tag: 'span', className: 'mark', children: [mark] };
      nodes.push([make.element(TAGS[mark]!, [markNode, ...inner, markNode])]);
      emittedUpTo = (at = closer) + 1;
    }
    return [...nodes, make.text(text.slice(emittedUpTo, end))].flat();
  }
  return read(0, text.length);
}
