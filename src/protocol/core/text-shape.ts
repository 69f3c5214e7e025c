// How long a browser takes to lay a text out depends less on its length than on its scripts.

/** Latin, Greek, Cyrillic and East Asian text runs left to right, with one glyph a character. */
const SIMPLE =
  '\\t\\n\\r -~\\xa0-\\u024f\\u0370-\\u052f\\u1e00-\\u1eff\\u2010-\\u2027' +
  '\\u3000-\\u30ff\\u4e00-\\u9fff\\uac00-\\ud7a3';
const COMPLEX = new RegExp(`[^${SIMPLE}]|\\p{M}`, 'gu');

/** Counts what makes a text slow to lay out. */
export function shapeOf(text: string) {
  const complex = text.match(COMPLEX) ?? [];
  const beyondLatin1 = text.replace(/[\0-\xff]+/g, '').length;
  return {
    breaks: text.match(/[\n\r\t]/g)?.length ?? 0,
    /** The characters that may need reordering or shaping. */
    complex,
    /** An upper bound on changes of direction or font. A change of font counts a tenth. */
    changes: complex.length + beyondLatin1 / 10,
  };
}

/** Caps each run of combining marks at 30. No language needs more, and shaping is quadratic. */
export const withFewMarks = (text: string) => text.replace(/(\p{M}{30})\p{M}+/gu, '$1');

/** The right-to-left override. It reverses the text after it, so a URL's end can spell a host. */
export const OVERRIDE = '\u202e';
