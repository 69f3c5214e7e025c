const CHINESE_JAPANESE = '\\p{sc=Han}\\p{sc=Hira}\\p{sc=Kana}';
/** Chinese and Japanese put no space around a name in Latin letters. */
const SCRIPT_CHANGE = new RegExp(
  `(?<=[a-z])(?=[${CHINESE_JAPANESE}\\p{sc=Hang}])|(?<=[${CHINESE_JAPANESE}])(?=[a-z])`,
  'gu',
);

/** Captures a scheme, a host or address, and the `/` or `?` that may follow it. */
const NAME = /(https?:\/\/)?(\[[\da-f]*:[\da-f:]*\]|[\p{L}\p{M}\p{N}_.+%#@\\-]+)(?::\d+)?([/?])?/gu;
const ENDS_AS_DOMAIN = /[^.]\.(?:\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)$/u;
/** Common file extensions that are not top-level domains. */
const FILE_EXTENSION = new RegExp(
  '\\.(?:css|csv|docx?|exe|gif|gz|html?|jpe?g|js|json|log|mp[34]|od[pst]|ogg|pdf|php|png|' +
    'pptx?|svg|tar|ts|txt|webp|xlsx?|xml|ya?ml)$',
);

/** Drops invisible characters, and gives each letter and dot one form, as a reader sees them. */
const normalizeLookalikes = (text: string) =>
  text
    .replace(/[\p{Cf}\p{DI}\u200a]/gu, '')
    // Normalising a long run of marks takes quadratic time.
    .replace(/([\p{M}\uff9e\uff9f]{4})[\p{M}\uff9e\uff9f]+/gu, '$1')
    // These ligatures would expand to whole words or sentences.
    .replace(/[\ufdfa\ufdfb\u3300-\u3357]/g, ' ')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=[a-z\d])[。ꓸ܂٠۰](?=[a-z])/g, '.')
    .replace(SCRIPT_CHANGE, ' ');

const trimDots = (name: string) => name.replace(/^\.+|(?<!\.)\.+$/g, '');

const isHost = (name: string) => ENDS_AS_DOMAIN.test(name) && !FILE_EXTENSION.test(name);

function* namesIn(word: string): Generator<string> {
  for (const [, scheme, written, path] of word.matchAll(NAME)) {
    const name = trimDots(written!);
    // In a URL, every part that looks like a host counts, even before an `@`.
    const names = scheme ? name.split(/[@#\\]/).filter((part, at) => !at || isHost(part)) : [name];
    if (!name || !(scheme || isHost(name))) continue;
    yield* names;
    if (path) return;
  }
}

/** The hosts, addresses, and `xmpp:` or `mailto:` URIs that a reader finds in a text. */
export function* addressesIn(text: string): Generator<string> {
  for (const [word] of normalizeLookalikes(text).matchAll(/\S+/g)) {
    const at = word.search(/\b(?:xmpp|mailto):./);
    if (at < 0 || word.slice(0, at).includes('.')) yield* namesIn(word);
    else yield word.slice(at);
  }
}
