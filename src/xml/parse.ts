import { parseXml as parse, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { XmppError } from '../error.js';

// The parser of @xmpp/xml loses text after a comment and accepts truncated input. DOMParser is
// missing in Node and throws under Trusted Types.

export { XmlElement as ParsedElement, XmlText as ParsedText };

export const tooDeep = () => new XmppError('too-large', 'The stanza is over 100 levels deep.');

const illFormed = (why: string) => new XmppError('invalid', `Ill-formed XML: ${why}.`);
const NO_DOCTYPE = 'XMPP allows no DOCTYPE';

/** XML allows nothing before it, but a stanza in a page is indented. */
const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;

/** Parses one well-formed document with no DOCTYPE, leaving prefixes as they are. */
export function parseXml(input: string): XmlElement {
  // Blanks in its place, so that an error names the right line and column.
  const text = input.replace(DECLARATION, (declaration) => declaration.replace(/[^\n]/g, ' '));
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
