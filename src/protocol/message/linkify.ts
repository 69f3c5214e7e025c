import { OVERRIDE } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { beforeCloser, withoutPunctuation } from '../launch/punctuation.js';
import { endsInFreeText, hasDoubtfulFragment } from '../launch/syntax.js';

export interface Link {
  href: string;
  text: string;
}

/** In one message or form. Any further address stays text. */
export const MAX_LINKS = 1000;

const END = /[\s<>"\p{Bidi_C}]|\]\(|$/gu;
/** Chinese and Japanese put no space after their punctuation. */
const END_OR_STOP = new RegExp(`[。，、；：！？（）「」【】]|${END.source}`, 'gu');
const HAS_PATH = /^https?:\/\/[^/?#]*[/?#]/i;
/** A bracket or a quote that is still open at the end of a text. */
const OPENER = /[([“„«（「【](?=[^()[\]“„”«»（）「」【】]*$)|['‘`]$/;

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)!.index;
}

/** From a scheme to the first sign that cannot be part of its link. */
function candidateAt(text: string, start: number): string {
  const short = text.slice(start, find(END_OR_STOP, text, start));
  const goesOn = HAS_PATH.test(short) || endsInFreeText(short);
  return goesOn ? text.slice(start, find(END, text, start)) : short;
}

/** Any sign may end a password, so only one that closes what came `before` is dropped there. */
function trim(candidate: string, before: string): string {
  const link = withoutPunctuation(candidate);
  // As in `*https://example.org*`, where the marks are for emphasis.
  if (/^[*_~]$/.test(before.slice(-1)) && link.endsWith(before.slice(-1))) return link.slice(0, -1);
  if (!endsInFreeText(link)) return link;
  return beforeCloser(link, OPENER.exec(before)?.[0] ?? '') ?? link;
}

/** In `https://bank.example@evil.example`, what reads as the host is a user's name. */
const posesAsHost = ({ protocol, username, password }: URL) =>
  protocol !== 'xmpp:' && /[.%]/.test(username + password);

/** Splits plain text into its first `max` links and what lies between. */
export function linkify(text: string, max = Infinity): (string | Link)[] {
  if (!text.includes(':')) return [text];
  const linkable = text.split(OVERRIDE, 1)[0]!;
  const parts: (string | Link)[] = [];
  let [done, read] = [0, 0];
  for (const { index } of linkable.matchAll(/(?<![a-z\d])(?:https?:\/\/|xmpp:|mailto:)/gi)) {
    if (parts.length >= 2 * max) break;
    if (index < read) continue;
    const candidate = candidateAt(linkable, index);
    const link = trim(candidate, text.slice(read, index));
    read = index + candidate.length;
    const url = linkUrl(link);
    if (!url || posesAsHost(url) || hasDoubtfulFragment(link)) continue;
    parts.push(text.slice(done, index), { href: url.href, text: link });
    done = index + link.length;
  }
  return [...parts, text.slice(done)];
}
