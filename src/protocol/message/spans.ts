import type { RichNode } from './nodes.js';

// The spans of XEP-0393. Each place in a text is looked at once for each of the four marks.

const TAGS: Record<string, string> = { '*': 'strong', _: 'em', '~': 's', '`': 'code' };

const SPACE = /[\s\x85]/;
const URL_IN_TEXT = /(?:https?:\/\/|xmpp:|mailto:)\S+/gi;
/** After a URL, these belong to the sentence, and marks among them may close a span. */
const AFTER_URL = '*_~`.,;:!?)]"\'';
/** Other scripts put no space after their punctuation. */
const BEFORE_STOP = /[*_~](?=(?![ -~])\p{P})/u;

/** The text with an `x` for each mark inside a URL, which is a character like any other. */
function masked(text: string): string {
  return text.replace(URL_IN_TEXT, (url, at: number) => {
    const closer = BEFORE_STOP.exec(url);
    let end = closer && closer[0] === text[at - 1] ? closer.index : url.length;
    while (AFTER_URL.includes(url[end - 1]!)) end--;
    return url.slice(0, end).replace(/[*_~]/g, 'x') + url.slice(end);
  });
}

/** Finds the next match at or after a place. The places must not go backwards. */
function finder(text: string, pattern: RegExp): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found >= from) return found;
    pattern.lastIndex = from;
    return (found = pattern.exec(text)?.index ?? Infinity);
  };
}

export interface SpanMaker {
  /** For the text between the spans. */
  text(text: string): RichNode[];
  element(tag: string, children: RichNode[]): RichNode;
}

/** Lines of text with their spans. The marks stay in the text. */
export function readSpans(text: string, make: SpanMaker): RichNode[] {
  if (!/[*_~`]/.test(text)) return make.text(text);
  const marks = masked(text);
  const nextMark = finder(marks, /[*_~`]/g);
  const lineEnd = finder(marks, /\n/g);
  const closers = Object.fromEntries(
    Object.keys(TAGS).map((mark) => [
      mark,
      finder(marks, new RegExp(`(?<![\\s\\x85])[${mark}]`, 'g')),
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
    let done = start;
    for (let at = nextMark(start); at < end; at = nextMark(at + 1)) {
      const closer = closerOf(at, start, end);
      if (closer < 0) continue;
      const mark = text[at]!;
      nodes.push(make.text(text.slice(done, at)));
      const inner = mark === '`' ? [text.slice(at + 1, closer)] : read(at + 1, closer);
      nodes.push([make.element(TAGS[mark]!, [mark, ...inner, mark])]);
      done = (at = closer) + 1;
    }
    return [...nodes, make.text(text.slice(done, end))].flat();
  }
  return read(0, text.length);
}
