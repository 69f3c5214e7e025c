// The bare name is that of a module that Node has deprecated.
import punycode from 'punycode/punycode.js';
import { unlessThrows } from '../../error.js';
import { formatJid, splitJid, stringprep, validJid } from '../core/jid.js';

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

/** A normalised JID with its domain decoded. */
export function unicodeJid(jid: string): string {
  const parts = splitJid(jid);
  return formatJid({ ...parts, domain: unicodeDomain(parts.domain) });
}

/** The Latin letters of living languages, without those that pass for ASCII, such as `ı` and `ɑ`. */
// As escapes, since a range that is read in the wrong encoding would stop the host's whole script.
const LATIN = String.raw`a-z\u00df-\u00f6\u00f8-\u0130\u0134-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u017e\u01a1\u01b0\u0219\u021b\u0259\u1e00-\u1ef9`;
const SCRIPTS =
  'Arab Armn Beng Cyrl Deva Ethi Geor Grek Gujr Guru Hebr Khmr Knda Laoo Mlym Mymr Orya Sinh Taml Telu Thaa Thai Tibt';

/** A label keeps to one of these. Only East Asian scripts are written together with Latin. */
const ALPHABETS = [
  `${LATIN}ー\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}\\p{sc=Hang}`,
  ...SCRIPTS.split(' ').map((script) => `\\p{sc=${script}}`),
].map((letters) => new RegExp(`^[${letters}\\d_-]*$`, 'u'));

/** Cyrillic, Greek and Armenian letters with which a whole label reads as Latin. */
const LOOKS_LATIN = /^[асԁеһіјӏорԛѕѵԝхуүьгпαικνορτυχγϲϳօսհոզց\d_-]+$/;

/** A domain for people to read: in Unicode, but for the labels that may imitate another. */
export function displayDomain(domain: string): string {
  const labels = unicodeDomain(domain).split('.');
  const isAmongLatin = labels.some((label) => /[a-z]/.test(label));
  const isHonest = (label: string) =>
    ALPHABETS.some((alphabet) => alphabet.test(label)) &&
    !/\p{DI}/u.test(label) &&
    !(isAmongLatin && LOOKS_LATIN.test(label));
  return labels.map((label) => (isHonest(label) ? label : punycode.toASCII(label))).join('.');
}
