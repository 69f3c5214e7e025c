import { parseXml as parse, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { XmppError } from '../error.js';

// The parser of @xmpp/xml loses text after a comment and accepts truncated input. DOMParser is
// missing in Node and throws under Trusted Types.

export { XmlElement as ParsedElement, XmlText as ParsedText };

export const MAX_DEPTH = 100;

export const tooDeep = () => new XmppError('too-large', 'The stanza is over 100 levels deep.');

const illFormed = (why: string) => new XmppError('invalid', `Ill-formed XML: ${why}.`);
const NO_DOCTYPE = 'XMPP allows no DOCTYPE';

/** XML allows nothing before it, but a stanza in a page is indented. */
const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;

/** The marks that open and close an element, and the sections in which they mean nothing. */
const MARKS = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<\/|\/>|</gs;

/** Spares parsing megabytes only to refuse them. A `/>` in text makes it count too few, never too many. */
function refuseDeep(text: string) {
  let depth = 0;
  for (const [mark] of text.matchAll(MARKS)) {
    if (mark === '</' || mark === '/>') depth--;
    else if (mark === '<' && ++depth > MAX_DEPTH) throw tooDeep();
  }
}

/** Parses one well-formed document with no DOCTYPE, leaving prefixes as they are. */
export function parseXml(input: string): XmlElement {
  refuseDeep(input);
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
