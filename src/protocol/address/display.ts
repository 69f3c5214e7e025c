import { formatJid, type Jid, splitJid, unescapeLocal } from '../core/jid.js';
import { displayDomain } from './domain.js';

/** Longer parts could push the domain out of sight. */
const MAX_PART = 64;
/** A longer domain is invalid, and encoding it would take quadratic time. */
const MAX_JID_PART = 1023;

/** The first characters of a text, and a sign if there were more. */
export function cut(text: string, length: number): string {
  const start = [...text.slice(0, 2 * length)].slice(0, length).join('');
  return start === text ? text : `${start}…`;
}

const INVISIBLE = /[\p{Cc}\p{Cf}\p{DI}\u2800]|[^\S ]/gu;

/**
 * The joiners and selectors that emoji, Persian and the Indic scripts are written with, by what is
 * before them and what they begin. WebKit misreads a lookbehind for an emoji.
 */
const SPELLINGS: [before: RegExp, rest: RegExp][] = [
  [/\p{ExtPict}$/u, /^\ufe0f/],
  [/[\p{ExtPict}\p{EMod}]\ufe0f?$/u, /^\u200d\p{ExtPict}/u],
  [/(\p{sc=Arab}|(?!\p{sc=Zinh})\p{Mn})$/u, /^[\u200c\u200d]\p{Lo}/u],
];

const isSpelling = (text: string, at: number) =>
  SPELLINGS.some(
    ([before, rest]) =>
      rest.test(text.slice(at, at + 3)) && before.test(text.slice(Math.max(0, at - 3), at)),
  );

/** Percent-encodes what cannot be seen, or changes the direction of what follows. */
export const revealed = (text: string) =>
  text.replace(INVISIBLE, (sign, at: number) =>
    isSpelling(text, at) ? sign : encodeURIComponent(sign),
  );

/** A resource is any text, so it could hold a second address, or a sentence that names one. */
function shownResource(resource: string): string {
  const isWords = !/[.@]|^ | $| {2}/.test(resource.normalize('NFKC'));
  return revealed(resource).replace(isWords ? /\//g : /[ /@＠﹫]/g, encodeURIComponent);
}

/** The parts of a normalised JID for people to read, such that it cannot pass for another. */
export function displayParts(jid: string): Jid {
  const { local, domain, resource } = splitJid(jid);
  const signs = [...displayDomain(domain.slice(-MAX_JID_PART))];
  return {
    local: local && cut(revealed(unescapeLocal(local)), MAX_PART),
    // Its end says whose it is.
    domain: (signs.length > MAX_PART ? '…' : '') + signs.slice(-MAX_PART).join(''),
    resource: resource && cut(shownResource(resource), MAX_PART),
  };
}

export const displayJid = (jid: string) => formatJid(displayParts(jid));
