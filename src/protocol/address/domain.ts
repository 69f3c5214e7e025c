// In Node, a plain `punycode` would import the deprecated built-in module.
import punycode from 'punycode/punycode.js';
import { unlessThrows } from '../../error.js';
import { formatJid, MAX_PART_BYTES, splitJid, stringprep, validJid } from '../core/jid.js';

/** Decodes `xn--` labels, unless a server could take the result for another domain. */
export function unicodeDomain(domain: string): string {
  const decoded =
    domain.includes('xn--') && unlessThrows(RangeError, () => punycode.toUnicode(domain));
  const isSame =
    decoded &&
    validJid(decoded) === decoded &&
    punycode.toASCII(decoded) === punycode.toASCII(domain) &&
    stringprep(decoded) === stringprep(domain);
  return isSame ? decoded : domain;
}

/** Decodes the `xn--` labels in the domain of a normalised JID. */
export function unicodeJid(jid: string): string {
  const parts = splitJid(jid);
  return formatJid({ ...parts, domain: unicodeDomain(parts.domain) });
}

/**
 * The Latin letters of living languages, except those that pass for ASCII, such as `ı` and `ɑ`.
 * They are escaped, because a range read in the wrong encoding would break the host's script.
 */
const LATIN =
  String.raw`a-z\u00df-\u00f6\u00f8-\u0130\u0134-\u0137\u0139-\u013e\u0141-\u0148` +
  String.raw`\u014a-\u017e\u01a1\u01b0\u0219\u021b\u0259\u1e00-\u1ef9`;
const SCRIPTS =
  'Arab Armn Beng Cyrl Deva Ethi Geor Grek Gujr Guru Hebr Khmr Knda Laoo ' +
  'Mlym Mymr Orya Sinh Taml Telu Thaa Thai Tibt';

/** A safe label uses only one of these alphabets. Only East Asian scripts may mix with Latin. */
const ALPHABETS = [
  `${LATIN}ー\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}`,
  ...SCRIPTS.split(' ').map((script) => `\\p{sc=${script}}`),
].map((letters) => new RegExp(`^[${letters}\\d_-]*$`, 'u'));

/** Matches a label made only of Cyrillic, Greek or Armenian letters that look like Latin ones. */
const LOOKS_LATIN = /^[асԁеһіјӏорԛѕѵԝхуүьгпαικνορτυχγϲϳօսհոզց\d_-]+$/;

/** Returns a domain in Unicode for display. A label that may imitate another stays in punycode. */
export function displayDomain(domain: string): string {
  // A longer domain is invalid, and punycode would take quadratic time over it, or throw.
  const labels = unicodeDomain(domain.slice(-MAX_PART_BYTES)).split('.');
  const hasLatinLabel = labels.some((label) => /[a-z]/.test(label));
  const isSafe = (label: string) =>
    ALPHABETS.some((alphabet) => alphabet.test(label)) &&
    !/\p{DI}/u.test(label) &&
    !(hasLatinLabel && LOOKS_LATIN.test(label));
  return labels.map((label) => (isSafe(label) ? label : punycode.toASCII(label))).join('.');
}
