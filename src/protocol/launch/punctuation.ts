import { endsInFreeText } from './syntax.js';

/** Each bracket, quote or Markdown mark, followed by those that may close it. */
const PAIRS =
  '() [] {} <> "" \'\' `` ** __ ~~ “”" „“”" ‘’\' ‚‘’ «» »« ‹› （） ［］ 「」 『』 【】 《》 〈〉';
const CLOSERS = new Map(PAIRS.split(' ').map((pair) => [pair[0]!, pair.slice(1)]));

const SENTENCE = '.,;:!?…。，、；：！？．';
const QUOTES = '"\'`“”‘’«»›」』】》〉>';

function trimEnd(text: string, drops: (sign: string) => boolean): string {
  let end = text.length;
  while (end && drops(text[end - 1]!)) end--;
  return text.slice(0, end);
}

/** What comes before the mark that closes `opener`, if the text ends with one. */
export function beforeCloser(text: string, opener: string): string | undefined {
  const closed = trimEnd(text, (sign) => SENTENCE.includes(sign));
  return closed && CLOSERS.get(opener)?.includes(closed.at(-1)!) ? closed.slice(0, -1) : undefined;
}

/** Drops the punctuation of the sentence after a link, but not a bracket that the link opened. */
export function withoutPunctuation(link: string): string {
  let unopened = link.split(/[)\]）］]/).length - link.split(/[([（［]/).length;
  const trimmed = trimEnd(
    link,
    (sign) => (SENTENCE + QUOTES).includes(sign) || (')]）］'.includes(sign) && unopened-- > 0),
  );
  return endsInFreeText(trimmed) ? link : trimmed;
}

const SCHEME = /^(?:URL:)?(?:web\+)?(?=xmpp:)/i;
const MARKDOWN_LABEL = /^\[.*?\](?=\(<?(?:web\+)?xmpp:)/i;
/** More marks than anyone puts around one link. */
const MAX_WRAPPERS = 8;

/** An `xmpp:` URI without what mail programs, chats and sentences put around it. */
export function pastedUri(text: string): string | undefined {
  let inner: string | undefined = text;
  for (let depth = 0; inner && depth <= MAX_WRAPPERS; depth++) {
    const link = trimEnd(inner.replace(/^[\s\p{Cf}]+/u, ''), (sign) => /[\s\p{Cf}]/u.test(sign));
    if (SCHEME.test(link)) return withoutPunctuation(link.replace(SCHEME, ''));
    const wrapped = link.replace(MARKDOWN_LABEL, '');
    inner = beforeCloser(wrapped.slice(1), wrapped.charAt(0));
  }
  return undefined;
}
