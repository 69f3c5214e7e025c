/**
 * Browsers give some web apps their links as `web+xmpp:`. A `#` at the start of the address begins
 * the name of an IRC channel, not a fragment.
 */
const URI = /^(?:web\+)?xmpp:(?:\/\/([^/?#]*)\/?)?((?:#[^@/?]*@)?[^?#]*)(?:\?([^#]*))?(?:#(.*))?/is;

/** Matches a query pair whose value is a keyword, an address or a fingerprint, not free text. */
const FIXED_FORMAT_PAIR =
  /^\s*(?:type|ibr|jid|request|action|otr-fingerprint|omemo-sid-\d+)=[^/]*$/;

/** Splits an `xmpp:` URI into its parts, without decoding or validating them. */
export function splitUri(uri: string) {
  const [matched, account, path = '', query, fragment] = URI.exec(uri) ?? [];
  return matched ? { account, path, query, fragment } : undefined;
}

/** Whether a query ends in a value that may hold any character, such as a password. */
function endsInFreeValue(query: string): boolean {
  const pair = query.slice(query.lastIndexOf(';') + 1);
  return pair.includes('=') && !FIXED_FORMAT_PAIR.test(pair);
}

/** Whether a URI's `#` may belong to its address or to a value, rather than start a fragment. */
export function hasDoubtfulFragment(uri: string): boolean {
  const { query = '', fragment } = splitUri(uri) ?? {};
  return fragment !== undefined && (/[@?;]|%40/.test(fragment) || endsInFreeValue(query));
}

/** Whether an `xmpp:` URI ends in a resource or a value, where punctuation may be part of it. */
export function endsInFreeText(link: string): boolean {
  const parts = splitUri(link);
  if (!parts || parts.fragment !== undefined) return false;
  return parts.query === undefined ? parts.path.includes('/') : endsInFreeValue(parts.query);
}
