import { endsInFreeText } from './syntax.js';

/** Each bracket, quote or Markdown mark, followed by those that may close it. */
const PAIRS =
  '() [] {} <> "" \'\' `` ** __ ~~ “”" „“”" ‘’\' ‚‘’ «» »« ‹› （） ［］ 「」 『』 【】 《》 〈〉';
const CLOSERS = new Map(PAIRS.split(' ').map((pair) => [pair[0]!, pair.slice(1)]));

const SENTENCE_MARKS = '.,;:!?…。，、；：！？．؟،؛۔।॥։።';
const QUOTES = '"\'`“”‘’«»›」』】》〉>';

function trimEnd(text: string, shouldDrop: (char: string) => boolean): string {
  let end = text.length;
  while (end && shouldDrop(text[end - 1]!)) end--;
  return text.slice(0, end);
}

/** Returns the text before the mark that closes `opener`, if the text ends with that mark. */
export function beforeCloser(text: string, opener: string): string | undefined {
  const closed = trimEnd(text, (char) => SENTENCE_MARKS.includes(char));
  return closed && CLOSERS.get(opener)?.includes(closed.at(-1)!) ? closed.slice(0, -1) : undefined;
}

/** Drops the punctuation of the sentence after a link, but not a bracket that the link opened. */
export function withoutPunctuation(link: string): string {
  let unopened = link.split(/[)\]）］]/).length - link.split(/[([（［]/).length;
  const trimmed = trimEnd(
    link,
    (char) =>
      (SENTENCE_MARKS + QUOTES).includes(char) || (')]）］'.includes(char) && unopened-- > 0),
  );
  return endsInFreeText(trimmed) ? link : trimmed;
}

const SCHEME = /^(?:URL:)?(?:web\+)?(?=xmpp:)/i;
const MARKDOWN_LABEL = /^\[.*?\](?=\(<?(?:web\+)?xmpp:)/i;
/** Nobody puts more brackets and quotes than this around one link. */
const MAX_NESTING = 8;

/** Extracts an `xmpp:` URI from the brackets, quotes and punctuation that were pasted with it. */
export function pastedUri(text: string): string | undefined {
  let inner: string | undefined = text;
  for (let depth = 0; inner && depth <= MAX_NESTING; depth++) {
    const link = trimEnd(inner.replace(/^[\s\p{Cf}]+/u, ''), (char) => /[\s\p{Cf}]/u.test(char));
    if (SCHEME.test(link)) return withoutPunctuation(link.replace(SCHEME, ''));
    const wrapped = link.replace(MARKDOWN_LABEL, '');
    inner = beforeCloser(wrapped.slice(1), wrapped.charAt(0));
  }
  return undefined;
}
