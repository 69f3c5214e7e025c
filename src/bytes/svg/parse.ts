import { unlessThrows, XmppError } from '../../error.js';
import { type ParsedElement, parseXml } from '../../xml/parse.js';
import { encodingOf } from '../text.js';
import { type Budget, unbounded } from './budget.js';

const COST = { document: 1000, character: 0.04, tag: 4, attribute: 1, reference: 1 };

/** What the strict parser does not take, and the sections in which it means nothing. */
const SPECIAL =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^>[]*(?:\[.*?(?:\]\s*>|$)|>|$)|&([\w.-]+);/gs;

const DOCTYPE = /^<!DOCTYPE\s[\w\s:]+(?:(?:"[^"<]*"|'[^'<]*')\s*){0,2}(?:\[(.*)\]\s*)?>$/s;

/** An entity that is plain text, as Illustrator writes for namespaces and styles. */
const ENTITY = /<!ENTITY\s+(?!(?:amp|lt|gt|quot|apos)\s)([\w.-]+)\s+(["'])([^<>&%"']*)\2\s*>/g;

function readEntities(doctype: string, entities: Map<string, string>) {
  const match = DOCTYPE.exec(doctype);
  const rest = match?.[1]?.replace(ENTITY, (_, name: string, _quote, value: string) => {
    if (!entities.has(name)) entities.set(name, value);
    return '';
  });
  if (!match || rest?.trim()) throw unbounded('a DOCTYPE with more than plain entities');
}

/** The same document with no DOCTYPE and none of its entities. */
function expand(text: string, budget: Budget): string {
  const entities = new Map<string, string>();
  return text.replace(SPECIAL, (special, name?: string) => {
    const value = entities.get(name ?? '');
    budget.build(COST.reference + (value?.length ?? 0) * COST.character * 4);
    if (special.startsWith('<?xml-stylesheet')) throw unbounded('a linked style sheet');
    // A browser could find an encoding in it that `encodingOf` does not.
    if (/^<\?xml\s.{200}/s.test(special)) throw unbounded('an overlong XML declaration');
    if (!special.startsWith('<!DOCTYPE')) return value ?? special;
    readEntities(special, entities);
    return ' ';
  });
}

/** The root element of an SVG file. */
export function parseSvg(bytes: Uint8Array, budget: Budget): ParsedElement {
  budget.build(COST.document + bytes.length * COST.character);
  const decoded = unlessThrows(RangeError, () => new TextDecoder(encodingOf(bytes)).decode(bytes));
  if (decoded === undefined) throw new XmppError('invalid', 'The SVG has an unknown encoding.');
  const text = expand(decoded, budget);
  for (const [mark] of text.matchAll(/[<=&]/g)) {
    budget.build(mark === '<' ? COST.tag : COST.attribute);
  }
  return parseXml(text);
}
