import { unlessThrows } from '../../error.js';

/** More than web servers take, and little enough to remember one for each contact. */
const MAX_LENGTH = 8192;
/** No host is this long, and parsing one takes quadratic time. */
const LONG_HOST = /^[^:]*:[/\\\s]*[^/\\\s?#][^/\\?#]{1023}/;

function allowed(text = '', schemes: RegExp): URL | undefined {
  if (text.length > MAX_LENGTH || LONG_HOST.test(text)) return undefined;
  // Asking first is far cheaper than an exception, and a text may hold thousands of broken URLs.
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && schemes.test(url.protocol) && url.href.length <= MAX_LENGTH ? url : undefined;
}

/** The URL if it is one that media may be fetched from. */
export const webUrl = (text: string | undefined) => allowed(text, /^https?:$/);

/** The URL if it is one that a link may lead to. */
export const linkUrl = (text: string | undefined) => allowed(text, /^(https?|xmpp|mailto):$/);

/** Undoes percent-encoding. Undefined if an escape is broken. */
export const percentDecode = (text: string) =>
  unlessThrows(URIError, () => decodeURIComponent(text));
