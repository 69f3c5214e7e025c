/**
 * Browsers hand some web apps their links as `web+xmpp:`. A `#` in place of an address starts no
 * fragment, but the name of an IRC channel.
 */
const URI = /^(?:web\+)?xmpp:(?:\/\/([^/?#]*)\/?)?((?:#[^@/?]*@)?[^?#]*)(?:\?([^#]*))?(?:#(.*))?/is;

/** The keys whose values are a keyword, an address or a fingerprint. */
const FORMAL_PAIR = /^\s*(?:type|ibr|jid|request|action|otr-fingerprint|omemo-sid-\d+)=[^/]*$/;

/** Cuts an `xmpp:` URI into its parts, decoding and checking nothing. */
export function splitUri(uri: string) {
  const [matched, account, path = '', query, fragment] = URI.exec(uri) ?? [];
  return matched ? { account, path, query, fragment } : undefined;
}

/** Whether a query ends in a value that may hold any character, such as a password. */
function endsInFreeValue(query: string): boolean {
  const pair = query.slice(query.lastIndexOf(';') + 1);
  return pair.includes('=') && !FORMAL_PAIR.test(pair);
}

/** Whether what a URI's grammar takes for a fragment may be the rest of an address or a value. */
export function hasDoubtfulFragment(uri: string): boolean {
  const { query = '', fragment } = splitUri(uri) ?? {};
  return fragment !== undefined && (/[@?;]|%40/.test(fragment) || endsInFreeValue(query));
}

/** Whether a link is an `xmpp:` URI that ends in a free value, or in a resource. */
export function endsInFreeText(link: string): boolean {
  const parts = splitUri(link);
  if (!parts || parts.fragment !== undefined) return false;
  return parts.query === undefined ? parts.path.includes('/') : endsInFreeValue(parts.query);
}
