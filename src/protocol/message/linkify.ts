import { linkUrl } from '../core/url.js';

export interface Link {
  href: string;
  text: string;
}

const CANDIDATE = /\b(?:https?:\/\/|xmpp:|mailto:)[^\s<>"]+/gi;

/** Drops the punctuation of the sentence around a URL, but not a bracket that the URL opened. */
function trimEnd(candidate: string): string {
  let unopened = candidate.split(/[)\]]/).length - candidate.split(/[([]/).length;
  let end = candidate.length;
  while (
    /[.,;:!?'’”»。，]/.test(candidate[end - 1]!) ||
    (')]'.includes(candidate[end - 1]!) && unopened-- > 0)
  )
    end--;
  return candidate.slice(0, end);
}

/** Splits plain text into its links and what lies between. */
export function linkify(text: string): (string | Link)[] {
  const parts: (string | Link)[] = [];
  let done = 0;
  for (const { 0: candidate, index } of text.matchAll(CANDIDATE)) {
    const link = trimEnd(candidate);
    const url = linkUrl(link);
    if (!url) continue;
    parts.push(text.slice(done, index), { href: url.href, text: link });
    done = index + link.length;
  }
  return [...parts, text.slice(done)];
}
