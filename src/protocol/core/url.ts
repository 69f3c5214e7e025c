import { unlessThrows } from '../../error.js';

/** This is more than web servers accept, and small enough to keep one URL for each contact. */
const MAX_URL_LENGTH = 8192;
/** Matches a host of over 1023 characters. No real one is so long, and parsing it is quadratic. */
const LONG_HOST = /^[^:]*:[/\\\s]*[^/\\\s?#][^/\\?#]{1023}/;

function parseUrl(text = '', schemes: RegExp): URL | undefined {
  if (text.length > MAX_URL_LENGTH || LONG_HOST.test(text)) return undefined;
  // `canParse` is far cheaper than an exception, and a text may hold thousands of broken URLs.
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && schemes.test(url.protocol) && url.href.length <= MAX_URL_LENGTH ? url : undefined;
}

/** Parses a URL that media may be fetched from. Returns undefined for any other. */
export const webUrl = (text: string | undefined) => parseUrl(text, /^https?:$/);

/** Parses a URL that a link may lead to. Returns undefined for any other. */
export const linkUrl = (text: string | undefined) =>
  parseUrl(text, /^(https?|xmpp|mailto|tel|geo):$/);

/** Undoes percent-encoding. Undefined if an escape is broken. */
export const percentDecode = (text: string) =>
  unlessThrows(URIError, () => decodeURIComponent(text));
