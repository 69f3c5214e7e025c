import { type Bytes, decodeBase64, encodeBase64 } from '../../bytes/base64.js';
import { ALGORITHMS } from '../../bytes/hash.js';
import { memoize } from '../../utils/memoize.js';
import { attr, type Element, findAll, is, namespaceOf } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { BOB, BOB_TMP, DATA_ELEMENT, FORWARD } from '../core/namespaces.js';
import { isError } from '../core/stanza.js';
import { percentDecode } from '../core/url.js';

/** The dialects of XEP-0231, newest first. */
export const BOB_DIALECTS = [BOB, BOB_TMP, DATA_ELEMENT];

/** How many pictures one stanza may show, and carry. */
export const MAX_IMAGES = 400;
/** Many tags may show the same text, which its sender pays for once. */
const MAX_ALT_LENGTH = 500;

/** A `<data>` element. */
export interface BobData {
  dialect: string;
  cid?: string;
  type?: string;
  alt?: string;
  /** In seconds. */
  maxAge?: number;
  /** Empty where the element only refers to bytes. */
  base64: string;
}

export const cidOf = (sha1: string) => `sha1+${sha1}@bob.xmpp.org`;

/** The hash that a cid claims, or undefined if it is opaque. */
export function hashOf(cid: string): string | undefined {
  const [, algorithm, hex] = /^([^+]+)\+([\da-f]+)@bob\.xmpp\.org$/.exec(cid.toLowerCase()) ?? [];
  return hex && ALGORITHMS[hex.length] === algorithm?.replace(/^sha1$/, 'sha-1') ? hex : undefined;
}

/** The form in which cids are compared. */
export const cidKey = (cid: string) => (hashOf(cid) ? `hash:${hashOf(cid)}` : `cid:${cid}`);

export const isCidUri = (uri: string) => /^cid:/i.test(uri);

/** The cid in a `cid:` URI. A cid without the prefix stays as it is. */
export function readCid(reference: string): string {
  const text = reference.trim();
  if (!isCidUri(text)) return text;
  return percentDecode(text.slice(4)) ?? text.slice(4);
}

// Our own string is given back, since the stanza's would keep the whole stanza in memory.
const dialectOf = (data: Element) => BOB_DIALECTS[BOB_DIALECTS.indexOf(namespaceOf(data))];

export const isData = (element: Element) => element.name === 'data' && !!dialectOf(element);

export const readAlt = (element: Element) => attr(element, 'alt')?.slice(0, MAX_ALT_LENGTH);

export function readData(data: Element): BobData {
  const maxAge = attr(data, 'max-age')?.trim() ?? '';
  return {
    dialect: dialectOf(data)!,
    cid: attr(data, 'cid')?.trim() || undefined,
    type: attr(data, 'type'),
    alt: readAlt(data),
    maxAge: /^\d+$/.test(maxAge) ? Number(maxAge) : undefined,
    base64: data.getText().trim(),
  };
}

/** The data that a stanza's sender put in it: not what it forwards, nor what an error echoes. */
export const inlineData = memoize((stanza: Element): BobData[] => {
  const all = isError(stanza) ? [] : findAll(stanza, isData, (e) => is(e, 'forwarded', FORWARD));
  return all.slice(0, MAX_IMAGES).map(readData);
});

/** By `cidKey`, the first element in a stanza that holds each cid's bytes. */
export const filledData = memoize((stanza: Element) => {
  const filled = new Map<string, BobData>();
  for (const data of inlineData(stanza)) {
    const key = data.cid && data.base64 && cidKey(data.cid);
    if (key && !filled.has(key)) filled.set(key, data);
  }
  return filled;
});

export const findData = (stanza: Element, cid: string) => filledData(stanza).get(cidKey(cid));

export const bytesOf = memoize((data: BobData) => decodeBase64(data.base64));

export const dataRequest = (cid: string, dialect: string) => xml('data', { xmlns: dialect, cid });

export const dataElement = (
  cid: string,
  { bytes, type, maxAge }: { bytes: Bytes; type: string; maxAge: number },
  dialect = BOB,
) => xml('data', { xmlns: dialect, cid, type, 'max-age': maxAge }, encodeBase64(bytes));
