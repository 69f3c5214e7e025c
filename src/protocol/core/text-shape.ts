// How long a browser takes to lay a text out depends less on its length than on its scripts.

/** What runs left to right with a glyph for each character: Latin, Greek, Cyrillic, East Asian. */
const SIMPLE =
  '\\t\\n\\r -~\\xa0-\\u024f\\u0370-\\u052f\\u1e00-\\u1eff\\u2010-\\u2027\\u3000-\\u30ff\\u4e00-\\u9fff\\uac00-\\ud7a3';
const COMPLEX = new RegExp(`[^${SIMPLE}]|\\p{M}`, 'gu');

export function shapeOf(text: string) {
  const complex = text.match(COMPLEX) ?? [];
  const beyondLatin1 = text.replace(/[\0-\xff]+/g, '').length;
  return {
    breaks: text.match(/[\n\r\t]/g)?.length ?? 0,
    /** The characters that may need reordering or shaping. */
    complex,
    /** At most how often the direction or the font changes. The font costs a tenth as much. */
    changes: complex.length + beyondLatin1 / 10,
  };
}

/** No language piles up more marks than this, and shaping a pile takes quadratic time. */
export const withFewMarks = (text: string) => text.replace(/(\p{M}{30})\p{M}+/gu, '$1');

/** After it, text is drawn from right to left, and a URL's end can spell another host. */
export const OVERRIDE = '\u202e';
