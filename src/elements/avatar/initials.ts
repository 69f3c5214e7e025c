const EMOJI = /^[\p{Extended_Pictographic}\p{Regional_Indicator}]|\u20e3/u;
const LETTER = /^[\p{L}\p{N}]/u;
/** In these scripts, one character already stands for a syllable or a word. */
const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/u;

let segmenter: Intl.Segmenter | undefined;

function firstCharacter(word: string): string | undefined {
  // The segmenter takes a frame or two to load, and plain letters do not need it.
  if (/^[a-z\d]([ -~]|$)/i.test(word)) return word[0];
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(word)) {
    if (LETTER.test(segment) || EMOJI.test(segment)) return segment;
  }
  return undefined;
}

function capitalize(character: string): string {
  const upper = character.toUpperCase();
  // ß would become two letters, and Georgian has no capitals in names.
  if (upper.length !== character.length || /\p{sc=Georgian}/u.test(character)) return character;
  return upper;
}

/** Returns the first letters of a name's first and last word, leaving out remarks in brackets. */
export function initialsOf(name: string): string {
  const text = name.slice(0, 200).normalize();
  const words = (text.replace(/\s[([].*/s, '').trim() || text).split(/\s+/);
  const [first, ...others] = words.flatMap((word) => firstCharacter(word) ?? []);
  if (!first) return [...text.trim()][0] ?? '';
  const last = others.findLast((character) => !EMOJI.test(character));
  if (!last || EMOJI.test(first) || SYLLABIC.test(first)) return capitalize(first);
  // Arabic letters would join into a word.
  return [first, last].map(capitalize).join(/\p{sc=Arabic}/u.test(first) ? '\u200c' : '');
}
