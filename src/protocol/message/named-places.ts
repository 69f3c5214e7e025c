/** Chinese and Japanese put no space around a name in Latin letters. */
const SCRIPT_CHANGE =
  /(?<=[a-z])(?=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}])|(?<=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}])(?=[a-z])/gu;

/** A scheme, a name, and whether a path or a query follows. */
const NAME = /(https?:\/\/)?(\[[\da-f]*:[\da-f:]*\]|[\p{L}\p{M}\p{N}_.+%#@\\-]+)(?::\d+)?([/?])?/gu;
const ENDS_AS_DOMAIN = /[^.]\.(?:\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)$/u;
/** Common endings that are no top-level domain. */
const FILE =
  /\.(?:css|csv|docx?|exe|gif|gz|html?|jpe?g|js|json|log|mp[34]|od[pst]|ogg|pdf|php|png|pptx?|svg|tar|ts|txt|webp|xlsx?|xml|ya?ml)$/;

/** A text as it looks: without what is invisible, and with one form of each letter and dot. */
const asSeen = (text: string) =>
  text
    .replace(/[\p{Cf}\p{DI}\u200a]/gu, '')
    // Normalising a long run of marks takes quadratic time.
    .replace(/([\p{M}\uff9e\uff9f]{4})[\p{M}\uff9e\uff9f]+/gu, '$1')
    // Only short forms, since some ligatures stand for whole sentences.
    .replace(/[\ufdfa\ufdfb\u3300-\u3357]/g, ' ')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=[a-z\d])[。ꓸ܂٠۰](?=[a-z])/g, '.')
    .replace(SCRIPT_CHANGE, ' ');

const withoutDots = (name: string) => name.replace(/^\.+|(?<!\.)\.+$/g, '');

const isHost = (name: string) => ENDS_AS_DOMAIN.test(name) && !FILE.test(name);

function* namesIn(word: string): Generator<string> {
  for (const [, scheme, written, path] of word.matchAll(NAME)) {
    const name = withoutDots(written!);
    // In a URL, all that reads as a host counts, also before an `@`.
    const names = scheme ? name.split(/[@#\\]/).filter((part, at) => !at || isHost(part)) : [name];
    if (!name || !(scheme || isHost(name))) continue;
    yield* names;
    if (path) return;
  }
}

/** The hosts, addresses, and `xmpp:` or `mailto:` URIs that a reader finds in a text. */
export function* namedPlaces(text: string): Generator<string> {
  for (const [word] of asSeen(text).matchAll(/\S+/g)) {
    const at = word.search(/\b(?:xmpp|mailto):./);
    if (at < 0 || word.slice(0, at).includes('.')) yield* namesIn(word);
    else yield word.slice(at);
  }
}
