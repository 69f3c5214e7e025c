import { formatJid, type Jid, splitJid, unescapeLocal } from '../core/jid.js';
import { displayDomain } from './domain.js';

/** A longer part of a JID could push the domain out of sight. */
const MAX_SHOWN_LENGTH = 64;

/** Truncates a text to `length` code points, and adds an ellipsis if it was longer. */
export function cut(text: string, length: number): string {
  const start = [...text.slice(0, 2 * length)].slice(0, length).join('');
  return start === text ? text : `${start}…`;
}

const INVISIBLE = /[\p{Cc}\p{Cf}\p{DI}\u2800]|[^\S ]/gu;

/**
 * Emoji, Persian and the Indic scripts need some invisible joiners and variation selectors. Each
 * entry matches the text before one, and the text from it on. A single pattern will not do, because
 * WebKit misreads a lookbehind for an emoji.
 */
const JOINER_CONTEXTS: [before: RegExp, rest: RegExp][] = [
  [/\p{ExtPict}$/u, /^\ufe0f/],
  [/[\p{ExtPict}\p{EMod}]\ufe0f?$/u, /^\u200d\p{ExtPict}/u],
  [/(\p{sc=Arab}|(?!\p{sc=Zinh})\p{Mn})$/u, /^[\u200c\u200d]\p{Lo}/u],
];

const isNeededJoiner = (text: string, at: number) =>
  JOINER_CONTEXTS.some(
    ([before, rest]) =>
      rest.test(text.slice(at, at + 3)) && before.test(text.slice(Math.max(0, at - 3), at)),
  );

/** Percent-encodes the characters that are invisible, or that change the text's direction. */
export const revealed = (text: string) =>
  text.replace(INVISIBLE, (char, at: number) =>
    isNeededJoiner(text, at) ? char : encodeURIComponent(char),
  );

/** A resource is any text, so it could hold a second address, or a sentence that names one. */
function displayResource(resource: string): string {
  const isPlainWords = !/[.@]|^ | $| {2}/.test(resource.normalize('NFKC'));
  return revealed(resource).replace(isPlainWords ? /\//g : /[ /@＠﹫]/g, encodeURIComponent);
}

/** Returns the parts of a normalised JID for display, so that it cannot pass for another JID. */
export function displayParts(jid: string): Jid {
  const { local, domain, resource } = splitJid(jid);
  const chars = [...displayDomain(domain)];
  return {
    local: local && cut(revealed(unescapeLocal(local)), MAX_SHOWN_LENGTH),
    // A long domain loses its start, because its end tells who owns it.
    domain: (chars.length > MAX_SHOWN_LENGTH ? '…' : '') + chars.slice(-MAX_SHOWN_LENGTH).join(''),
    resource: resource && cut(displayResource(resource), MAX_SHOWN_LENGTH),
  };
}

export const displayJid = (jid: string) => formatJid(displayParts(jid));
