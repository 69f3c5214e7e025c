import { OVERRIDE } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { beforeCloser, withoutPunctuation } from '../launch/punctuation.js';
import { endsInFreeText, hasDoubtfulFragment } from '../launch/syntax.js';
import type { RichNode } from './nodes.js';

export interface Link {
  href: string;
  text: string;
}

/** How many links one message or form may have. Any further URL stays text. */
export const MAX_LINKS = 1000;

const END = /[\s<>"\p{Bidi_C}]|\]\(|$/gu;
/** Chinese and Japanese put no space after their punctuation. */
const END_OR_CJK_PUNCTUATION = new RegExp(
  `[。，、；：！？．؟،؛۔।（）「」【】]|${END.source}`,
  'gu',
);
/** A path may be a title with punctuation in its own script. After ASCII, that ends the sentence. */
const END_OR_SENTENCE_END = new RegExp(`(?<=[!-~])[。，、；：！？．؟،؛۔।]|${END.source}`, 'gu');
const HAS_PATH = /^(https?:\/\/|www\.)[^/?#]*[/?#]/i;
/** A bracket or a quote that is still open at the end of a text. */
const OPENER = /[([“„«（「【](?=[^()[\]“„”«»（）「」【】]*$)|['‘`]$/;

const WITH_SCHEME = String.raw`(?<![a-z\d])(?:https?://|xmpp:|mailto:)`;
/** These start only where a word does. East Asian text has no spaces, so it may come just before. */
const WORD_START = String.raw`(?<![\w.+%@/:-]|\w'|[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{M}])`;
const WWW = String.raw`www\.(?=[\p{L}\d-]{1,63}\.\p{L})`;
const GEO = String.raw`geo:-?\d{1,2}(?:\.\d{1,20})?(?:,-?\d{1,5}(?:\.\d{1,20})?){1,2}(?:[;?&]\w{1,20}=[\w+%-]{1,99}(?:[.,][\w+%-]{1,99}){0,9}){0,9}`;
const TEL = String.raw`tel:\+?[\d(][\d().-]{1,30}\d(?:;ext=\d{1,9})?`;
/** With a path or a second `@`, it is a JID, a repository or an account elsewhere. */
const EMAIL = String.raw`\w[\w.+'-]{0,63}@(?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,24}(?![\w@-]|[./:]\w|\p{sc=Latn})`;
const URL_START = new RegExp(WITH_SCHEME, 'giu');
const ADDRESS_START = new RegExp(
  `${WITH_SCHEME}|${WORD_START}(?:(?<whole>${GEO}|${TEL})|(?<email>${EMAIL})|(?<www>${WWW}))`,
  'giu',
);

function indexOfMatch(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)!.index;
}

/** Returns the text from a URL's scheme up to the first character that cannot be in the URL. */
function candidateAt(text: string, start: number): string {
  const short = text.slice(start, indexOfMatch(END_OR_CJK_PUNCTUATION, text, start));
  if (endsInFreeText(short)) return text.slice(start, indexOfMatch(END, text, start));
  return HAS_PATH.test(short)
    ? text.slice(start, indexOfMatch(END_OR_SENTENCE_END, text, start))
    : short;
}

/**
 * Drops the punctuation after a link. A password may end in any character, so it loses only a
 * bracket or quote that was opened `before` the link.
 */
function trimLink(candidate: string, before: string): string {
  const link = withoutPunctuation(candidate);
  // As in `*https://example.org*`, where the marks are for emphasis.
  if (/^[*_~]$/.test(before.slice(-1)) && link.endsWith(before.slice(-1))) return link.slice(0, -1);
  if (!endsInFreeText(link)) return link;
  return beforeCloser(link, OPENER.exec(before)?.[0] ?? '') ?? link;
}

/** In `https://bank.example@evil.example`, what looks like the host is a user name. */
const hasMisleadingUser = ({ protocol, username, password }: URL) =>
  protocol !== 'xmpp:' && /[.%]/.test(username + password);

/**
 * Splits plain text into its first `max` links and what lies between. In a message, places, phone
 * numbers, `www.` hosts and e-mail addresses are links too. In a form, such an address is a JID.
 */
export function linkify(
  text: string,
  max = Infinity,
  { isMessage = false } = {},
): (string | Link)[] {
  if (!/[:@]|www\./i.test(text)) return [text];
  const linkable = text.split(OVERRIDE, 1)[0]!;
  const parts: (string | Link)[] = [];
  let emittedUpTo = 0;
  let scannedUpTo = 0;
  for (const { index, groups } of linkable.matchAll(isMessage ? ADDRESS_START : URL_START)) {
    if (parts.length >= 2 * max) break;
    if (index < scannedUpTo) continue;
    const { email, www, whole = email } = groups ?? {};
    const candidate = whole ?? candidateAt(linkable, index);
    const link = whole ?? trimLink(candidate, text.slice(scannedUpTo, index));
    scannedUpTo = index + candidate.length;
    const url = linkUrl(`${email ? 'mailto:' : www ? 'https://' : ''}${link}`);
    if (!url || hasMisleadingUser(url) || hasDoubtfulFragment(link)) continue;
    parts.push(text.slice(emittedUpTo, index), { href: url.href, text: link });
    emittedUpTo = index + link.length;
  }
  return [...parts, text.slice(emittedUpTo)];
}

/** Turns the URLs in a piece of text into link nodes. */
export type Linkifier = (text: string) => RichNode[];

/** Creates the linkifier for one message. It stops at `MAX_LINKS`, or a right-to-left override. */
export function createLinkifier(): Linkifier {
  let linksLeft = MAX_LINKS;
  return (text) => {
    const parts = linkify(text, linksLeft, { isMessage: true });
    linksLeft = text.includes(OVERRIDE)
      ? 0
      : linksLeft - parts.filter((part) => typeof part !== 'string').length;
    return parts.map((part) =>
      typeof part === 'string' ? part : { tag: 'a', href: part.href, children: [part.text] },
    );
  };
}
