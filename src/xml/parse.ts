import { parseXml as parse, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { XmppError } from '../error.js';

// The parser of @xmpp/xml loses text after a comment and accepts truncated input. DOMParser is
// missing in Node and throws under Trusted Types.

export { XmlElement as ParsedElement, XmlText as ParsedText };

export const MAX_DEPTH = 100;

/** An element takes a kilobyte of memory on its way in, and its sender only four bytes. */
export function checkElements(count: number, characters: number) {
  if (count > 50_000 + characters / 32) {
    throw new XmppError('too-large', 'The stanza has too many elements for its size.');
  }
}

export const tooDeep = () => new XmppError('too-large', 'The stanza is over 100 levels deep.');

const illFormed = (why: string) => new XmppError('invalid', `Ill-formed XML: ${why}.`);
const NO_DOCTYPE = 'XMPP allows no DOCTYPE';

/** XML allows nothing before it, but a stanza in a page is indented. */
const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;

/** The marks that open and close an element, and the sections in which they mean nothing. */
export const MARKS = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<\/|\/>|</gs;

/** Spares parsing megabytes only to refuse them. A `/>` in text makes it count too few levels, never too many. */
function refuseLarge(text: string) {
  let [depth, count] = [0, 0];
  for (const [mark] of text.matchAll(MARKS)) {
    if (mark === '</' || mark === '/>') depth--;
    if (mark !== '<') continue;
    if (++depth > MAX_DEPTH) throw tooDeep();
    checkElements(++count, text.length);
  }
}

/** Parses one well-formed document with no DOCTYPE, leaving prefixes as they are. */
export function parseXml(input: string): XmlElement {
  refuseLarge(input);
  const text = input
    // The parser would do this too, but in quadratic time.
    .replace(/\r\n?/g, '\n')
    // Blanks in its place, so that an error names the right line and column.
    .replace(DECLARATION, (declaration) => declaration.replace(/[^\n]/g, ' '));
  let document;
  try {
    document = parse(text, { preserveDocumentType: true });
  } catch (error) {
    // The parser recurses, so thousands of levels overflow the stack.
    if (!(error instanceof XmlError)) throw tooDeep();
    throw illFormed(/^\s*<!DOCTYPE/i.test(text) ? NO_DOCTYPE : error.message.split('\n', 1)[0]!);
  }
  if (document.children.some(({ type }) => type === 'doctype')) throw illFormed(NO_DOCTYPE);
  return document.root!;
}
