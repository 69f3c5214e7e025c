import { parseXml as parse, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { tooLarge, XmppError } from '../error.js';

// The parser of @xmpp/xml loses text after a comment and accepts truncated input. DOMParser is
// missing in Node and throws under Trusted Types.

export { XmlElement as ParsedElement, XmlText as ParsedText };

export const MAX_DEPTH = 100;

/** Parsing an element takes a kilobyte of memory, while sending one takes only four bytes. */
export function checkElements(count: number, characters: number) {
  if (count > 50_000 + characters / 32) {
    throw tooLarge('The stanza has too many elements for its size.');
  }
}

export const tooDeep = () => tooLarge('The stanza is over 100 levels deep.');

const illFormed = (why: string) => new XmppError('invalid', `Ill-formed XML: ${why}.`);
const NO_DOCTYPE = 'XMPP allows no DOCTYPE';

/** XML allows no space before the declaration, but a stanza in a page is indented. */
const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;

/** Matches `<`, `</` and `/>`, and also whole comments, CDATA and instructions, to skip them. */
export const DELIMITERS = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<\/|\/>|</gs;

/** Checks the limits before the slow parse. A `/>` in text can only lower the counted depth. */
function checkLimits(text: string) {
  let depth = 0;
  let count = 0;
  for (const [delimiter] of text.matchAll(DELIMITERS)) {
    if (delimiter === '</' || delimiter === '/>') depth--;
    if (delimiter !== '<') continue;
    if (++depth > MAX_DEPTH) throw tooDeep();
    checkElements(++count, text.length);
  }
}

/** Parses one well-formed document with no DOCTYPE, leaving prefixes as they are. */
export function parseXml(input: string): XmlElement {
  checkLimits(input);
  const text = input
    // The parser would do this too, but in quadratic time.
    .replace(/\r\n?/g, '\n')
    // Spaces replace the declaration, so that an error names the right line and column.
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
