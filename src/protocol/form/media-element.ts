import { encodeBase64 } from '../../bytes/base64.js';
import { utf8 } from '../../bytes/text.js';
import { attr, child, children, type Element, elements, is } from '../../xml/element.js';
import { type BobData, findData, isCidUri, isData, readCid, readData } from '../bob/data.js';
import { BOB, MEDIA, MEDIA_TMP } from '../core/namespaces.js';
import { percentDecode, webUrl } from '../core/url.js';

/** One way to get a piece of media: bytes that came with the stanza, a cid, or a web URL. */
export interface Alternative {
  /** The declared media type, which is only a hint. */
  type?: string;
  data?: BobData;
  cid?: string;
  url?: URL;
}

export interface Dimensions {
  width?: number;
  height?: number;
}

export interface Media extends Dimensions {
  alt?: string;
  /** In the order to try them. */
  alternatives: Alternative[];
}

/** Each alternative may cost a request. */
const MAX_ALTERNATIVES = 32;
const MAX_SIDE_PX = 65535;

export function readDimensions(element: Element): Dimensions {
  const read = (name: string) => {
    const text = attr(element, name)?.trim() ?? '';
    return /^\d+(px)?$/.test(text) && parseInt(text) <= MAX_SIDE_PX ? parseInt(text) : undefined;
  };
  return { width: read('width'), height: read('height') };
}

/** Reads a `data:` URI (RFC 2397). Slidge percent-encodes the base64, where a `+` stays a `+`. */
function readDataUri(uri: string): Alternative | undefined {
  const [head, type = '', parameters = ''] = /^data:([^;,]*)([^,]*),/i.exec(uri) ?? [];
  const text = head && percentDecode(uri.slice(head.length));
  if (!text) return undefined;
  const base64 = /;base64$/i.test(parameters) ? text : encodeBase64(utf8(text));
  return { type: type.toLowerCase() || undefined, data: { dialect: BOB, base64 } };
}

/** Reads a `cid:`, `data:` or http(s) URI. Returns undefined for any other. */
export function readUri(uri: string, stanza: Element | undefined): Alternative | undefined {
  if (isCidUri(uri.trim())) {
    const cid = readCid(uri);
    return cid ? { cid, data: stanza && findData(stanza, cid) } : undefined;
  }
  if (/^\s*data:/i.test(uri)) return readDataUri(uri.trim());
  const url = webUrl(uri);
  return url && { url };
}

export const isMedia = (element: Element) =>
  is(element, 'media', MEDIA) || is(element, 'media', MEDIA_TMP);

export const mediaOf = (field: Element | undefined) =>
  child(field, 'media', MEDIA) ?? child(field, 'media', MEDIA_TMP);

/** Reads a `<media>`, whose cids may point to data anywhere in `stanza`. */
export function readMedia(media: Element, stanza: Element): Media {
  const nested = elements(media).filter(isData).map(readData);
  const all: Alternative[] = [
    ...nested.flatMap((data) => {
      const { cid, type, base64 } = data;
      return base64 ? { cid, type, data } : cid ? { cid, type, data: findData(stanza, cid) } : [];
    }),
    ...children(media, 'uri').flatMap((uri) => {
      const target = readUri(uri.getText(), stanza);
      return target ? { ...target, type: attr(uri, 'type') ?? target.type } : [];
    }),
  ];
  const rank = ({ data, cid }: Alternative) => (data ? 0 : cid ? 1 : 2);
  return {
    ...readDimensions(media),
    alt: [...nested, ...all.map(({ data }) => data)].find((data) => data?.alt)?.alt,
    alternatives: all.sort((a, b) => rank(a) - rank(b)).slice(0, MAX_ALTERNATIVES),
  };
}
