import { type Bytes, decodeBase64, encodeBase64 } from '../../bytes/base64.js';
import { ALGORITHMS } from '../../bytes/hash.js';
import { memoize } from '../../utils/memoize.js';
import { attr, type Element, findAll, namespaceOf } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { BOB, BOB_TMP, DATA_ELEMENT } from '../core/namespaces.js';
import { isError, isForwarded } from '../core/stanza.js';
import { percentDecode } from '../core/url.js';

/** The namespaces that XEP-0231 has had, newest first. */
export const BOB_DIALECTS = [BOB, BOB_TMP, DATA_ELEMENT];

/** How many pictures one stanza may show, and carry. */
export const MAX_IMAGES = 400;
/** An alt text is truncated, because a stanza may carry it once and show it in many images. */
const MAX_ALT_LENGTH = 500;

/** A `<data>` element. */
export interface BobData {
  dialect: string;
  cid?: string;
  type?: string;
  alt?: string;
  /** In seconds. */
  maxAge?: number;
  /** Empty if the element only names a cid, and carries no bytes. */
  base64: string;
}

export const cidOf = (sha1: string) => `sha1+${sha1}@bob.xmpp.org`;

/** The hash that a cid claims, or undefined if it is opaque. */
export function hashOf(cid: string): string | undefined {
  const [, algorithm, hex] = /^([^+]+)\+([\da-f]+)@bob\.xmpp\.org$/.exec(cid.toLowerCase()) ?? [];
  return hex && ALGORITHMS[hex.length] === algorithm?.replace(/^sha1$/, 'sha-1') ? hex : undefined;
}

/** Returns a key for comparing cids, which is equal for all spellings of one hash. */
export const cidKey = (cid: string) => (hashOf(cid) ? `hash:${hashOf(cid)}` : `cid:${cid}`);

export const isCidUri = (uri: string) => /^cid:/i.test(uri);

/** Returns the cid in a `cid:` URI. A cid without the prefix stays as it is. */
export function readCid(reference: string): string {
  const text = reference.trim();
  if (!isCidUri(text)) return text;
  return percentDecode(text.slice(4)) ?? text.slice(4);
}

// This returns our own constant, because the stanza's string would keep the whole stanza in memory.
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

/** Reads a stanza's `<data>` elements, except those that it forwards or that an error echoes. */
export const inlineData = memoize((stanza: Element): BobData[] => {
  const all = isError(stanza) ? [] : findAll(stanza, isData, isForwarded);
  return all.slice(0, MAX_IMAGES).map(readData);
});

/** Maps each `cidKey` to the first `<data>` element in the stanza that carries its bytes. */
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
