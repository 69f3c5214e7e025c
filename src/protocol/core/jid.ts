import { utf8 } from '../../bytes/text.js';
import { optional, quote, unlessThrows, XmppError } from '../../error.js';

export interface Jid {
  local?: string;
  domain: string;
  resource?: string;
}

export const MAX_PART_BYTES = 1023;

const LOCAL = /^(?:(?!["&'/:<>@])[!-~]|[\p{Ll}\p{Lu}\p{Lo}\p{Lm}\p{Nd}\p{Mn}\p{Mc}])+$/u;
const LABEL = /^(?!-)[\p{L}\p{M}\p{Nd}_-]+(?<!-)$/u;
const IPV6 = /^\[[\da-f.]*:[\da-f.]*:[\da-f:.]*\]$/;
const RESOURCE = /^[^\p{Cc}\p{Cs}\ufffe\uffff]+$/u;

const isDomain = (domain: string) =>
  IPV6.test(domain) || domain.split('.').every((label) => LABEL.test(label));

/** Checks and normalises the parts of a JID (RFC 7622). */
export function checkJid({ local, domain, resource }: Jid): Jid {
  const check = (name: string, part: string, isValid: (part: string) => boolean) => {
    // Normalising combining marks takes quadratic time. A part that gets cut is invalid anyway.
    const text = part.slice(0, 4 * MAX_PART_BYTES).normalize();
    const isTooLong = text.length > MAX_PART_BYTES / 4 && utf8(text).length > MAX_PART_BYTES;
    if (!isTooLong && isValid(text)) return text;
    const malformed = text ? `${quote(text)} is not valid` : 'is empty';
    const problem = isTooLong ? `is over ${MAX_PART_BYTES} bytes` : malformed;
    throw new XmppError('invalid', `Not an XMPP address (JID): its ${name} ${problem}.`);
  };
  const jid: Jid = { domain: check('domain', domain.toLowerCase().replace(/\.$/, ''), isDomain) };
  if (local !== undefined)
    jid.local = check('localpart', local.toLowerCase(), (t) => LOCAL.test(t));
  if (resource !== undefined) jid.resource = check('resource', resource, (t) => RESOURCE.test(t));
  return jid;
}

/** Splits a JID into its parts, without validating them. */
export function splitJid(text: string): Jid {
  const [, local, domain, resource] = /^(?:([^@/]*)@)?([^/]*)(?:\/(.*))?$/s.exec(text)!;
  return { local, domain: domain!, resource };
}

// Joining makes a new string. A slice would keep its whole stanza in memory.
export const formatJid = ({ local, domain, resource }: Jid) =>
  [local, local && '@', domain, resource && '/', resource].join('');

/** Returns the form in which JIDs are compared. Throws for an invalid JID. */
export const normalizeJid = (text: string) => formatJid(checkJid(splitJid(text)));

/** Like `normalizeJid`, but returns undefined for a missing or invalid JID. */
export const validJid = (text: string | null | undefined) =>
  text ? optional(() => normalizeJid(text)) : undefined;

export const bare = (jid: string) => jid.split('/', 1)[0]!;

export const isBare = (jid: string) => !jid.includes('/');

/** The characters that stringprep (RFC 3454) removes. */
const IGNORED = /\u034f|[\u180b-\u180d]|[\ufe00-\ufe0f]|[\xad\u1806\u200b-\u200d\u2060\ufeff]/g;

/** Converts the domain's labels to their `xn--` form, by means of the URL parser. */
function asciiJid(jid: string): string {
  if (!/[^ -~]/.test(jid)) return jid;
  const parts = splitJid(jid);
  const encode = (label: string) =>
    (/[^ -~]/.test(label) && unlessThrows(TypeError, () => new URL(`http://${label}`).host)) ||
    label;
  return formatJid({ ...parts, domain: parts.domain.replace(/[^.]+/g, encode) });
}

/**
 * Spells a normalised JID as servers that still use stringprep do, such as with `ss` for `ß`. The
 * domain is converted to ASCII.
 */
export function stringprep(jid: string): string {
  if (!/[^ -~]/.test(jid)) return jid;
  const prepare = (text: string) => text.replace(IGNORED, '').normalize('NFKC');
  // Case is folded letter by letter, so that a final sigma folds like any other. `ı` is left alone.
  const folded = prepare(bare(jid)).replace(/[^ı]/gu, (char) => char.toUpperCase().toLowerCase());
  return asciiJid(prepare(folded + jid.slice(bare(jid).length)));
}

/** Whether a server may treat two normalised JIDs as the same, and so reply from either. */
export const isSameJid = (one: string | undefined, other: string | undefined) =>
  !!one && !!other && (stringprep(one) === stringprep(other) || asciiJid(one) === asciiJid(other));

/** Undoes the escapes of XEP-0106, unless the result could read as another address. */
export function unescapeLocal(local: string): string {
  // A slash or hidden spaces would mislead, and so would a dotted name set off by spaces or quotes.
  const misleads =
    /\\2f|^\\20|\\20(\\20|$)/.test(local) ||
    (/\.|\\40/.test(local) && /\\(2[02]|3[ace])/.test(local));
  return misleads
    ? local
    : local.replace(/\\(2[0267]|3[ace]|40|5c)/g, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
}
