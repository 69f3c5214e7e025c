const EMOJI = /^[\p{Extended_Pictographic}\p{Regional_Indicator}]|\u20e3/u;
const LETTER = /^[\p{L}\p{N}]/u;
/** Scripts in which one sign already stands for a syllable or a word. */
const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/u;

let segmenter: Intl.Segmenter | undefined;

function firstSign(word: string): string | undefined {
  // The segmenter takes a frame or two to load, and plain letters do not need it.
  if (/^[a-z\d]([ -~]|$)/i.test(word)) return word[0];
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(word)) {
    if (LETTER.test(segment) || EMOJI.test(segment)) return segment;
  }
  return undefined;
}

function capital(sign: string): string {
  const upper = sign.toUpperCase();
  // ß would become two letters, and Georgian has no capitals in names.
  return upper.length === sign.length && !/\p{sc=Georgian}/u.test(sign) ? upper : sign;
}

/** The first letters of a name's first and last word, leaving out remarks in brackets. */
export function initialsOf(name: string): string {
  const text = name.slice(0, 200).normalize();
  const words = (text.replace(/\s[([].*/s, '').trim() || text).split(/\s+/);
  const [first, ...others] = words.flatMap((word) => firstSign(word) ?? []);
  if (!first) return [...text.trim()][0] ?? '';
  const last = others.findLast((sign) => !EMOJI.test(sign));
  if (!last || EMOJI.test(first) || SYLLABIC.test(first)) return capital(first);
  // Arabic letters would join into a word.
  return [first, last].map(capital).join(/\p{sc=Arabic}/u.test(first) ? '\u200c' : '');
}
