import { utf8 } from '../../bytes/text.js';
import { optional, quote, unlessThrows, XmppError } from '../../error.js';

export interface Jid {
  local?: string;
  domain: string;
  resource?: string;
}

const LOCAL = /^(?:(?!["&'/:<>@])[!-~]|[\p{Ll}\p{Lu}\p{Lo}\p{Lm}\p{Nd}\p{Mn}\p{Mc}])+$/u;
const LABEL = /^(?!-)[\p{L}\p{M}\p{Nd}_-]+(?<!-)$/u;
const IPV6 = /^\[[\da-f.]*:[\da-f.]*:[\da-f:.]*\]$/;
const RESOURCE = /^[^\p{Cc}\p{Cs}\ufffe\uffff]+$/u;

const isDomain = (domain: string) =>
  IPV6.test(domain) || domain.split('.').every((label) => LABEL.test(label));

/** Checks and normalises the parts of a JID (RFC 7622). */
export function checkJid({ local, domain, resource }: Jid): Jid {
  const check = (name: string, part: string, isValid: (part: string) => boolean) => {
    // Normalising combining marks takes quadratic time. What is cut here is too long anyway.
    const text = part.slice(0, 4096).normalize();
    const isLong = text.length > 255 && utf8(text).length > 1023;
    if (!isLong && isValid(text)) return text;
    const fault = isLong ? 'is over 1023 bytes' : text ? `${quote(text)} is not valid` : 'is empty';
    throw new XmppError('invalid', `Not an XMPP address (JID): its ${name} ${fault}.`);
  };
  const jid: Jid = { domain: check('domain', domain.toLowerCase().replace(/\.$/, ''), isDomain) };
  if (local !== undefined)
    jid.local = check('localpart', local.toLowerCase(), (t) => LOCAL.test(t));
  if (resource !== undefined) jid.resource = check('resource', resource, (t) => RESOURCE.test(t));
  return jid;
}

/** Cuts a JID into its parts, checking nothing. */
export function splitJid(text: string): Jid {
  const [, local, domain, resource] = /^(?:([^@/]*)@)?([^/]*)(?:\/(.*))?$/s.exec(text)!;
  return { local, domain: domain!, resource };
}

// Joining makes a new string. A slice would keep its whole stanza in memory.
export const formatJid = ({ local, domain, resource }: Jid) =>
  [local, local && '@', domain, resource && '/', resource].join('');

/** The form in which JIDs are compared. Throws for an invalid one. */
export const normalizeJid = (text: string) => formatJid(checkJid(splitJid(text)));

/** As `normalizeJid`, but undefined for a missing or invalid one. */
export const validJid = (text: string | null | undefined) =>
  text ? optional(() => normalizeJid(text)) : undefined;

export const bare = (jid: string) => jid.split('/', 1)[0]!;

export const isBare = (jid: string) => !jid.includes('/');

/** What RFC 3454 maps to nothing. */
const IGNORED = /\u034f|[\u180b-\u180d]|[\ufe00-\ufe0f]|[\xad\u1806\u200b-\u200d\u2060\ufeff]/g;

/** With the domain's labels in their `xn--` form, which the URL parser knows. */
function asciiJid(jid: string): string {
  if (!/[^ -~]/.test(jid)) return jid;
  const parts = splitJid(jid);
  const encode = (label: string) =>
    (/[^ -~]/.test(label) && unlessThrows(TypeError, () => new URL(`http://${label}`).host)) ||
    label;
  return formatJid({ ...parts, domain: parts.domain.replace(/[^.]+/g, encode) });
}

/**
 * A normalised JID as the servers that still use stringprep have it, such as with `ss` for `ß`, and
 * with its domain in ASCII.
 */
export function stringprep(jid: string): string {
  if (!/[^ -~]/.test(jid)) return jid;
  const prepare = (text: string) => text.replace(IGNORED, '').normalize('NFKC');
  // A letter at a time, so that a final sigma is one like any other. The dotless i stays itself.
  const folded = prepare(bare(jid)).replace(/[^ı]/gu, (sign) => sign.toUpperCase().toLowerCase());
  return asciiJid(prepare(folded + jid.slice(bare(jid).length)));
}

/** Whether a server may take two normalised JIDs for one, and answer to either from the other. */
export const isSameJid = (one: string | undefined, other: string | undefined) =>
  !!one && !!other && (stringprep(one) === stringprep(other) || asciiJid(one) === asciiJid(other));

/** Undoes the escapes of XEP-0106, unless the result could read as another address. */
export function unescapeLocal(local: string): string {
  // A slash, spaces that cannot be seen, or a name with dots that is set apart from the rest.
  const misleads =
    /\\2f|^\\20|\\20(\\20|$)/.test(local) ||
    (/\.|\\40/.test(local) && /\\(2[02]|3[ace])/.test(local));
  return misleads
    ? local
    : local.replace(/\\(2[0267]|3[ace]|40|5c)/g, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
}
