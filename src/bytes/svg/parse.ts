import { unlessThrows, XmppError } from '../../error.js';
import { readStanza } from '../../xml/read-stanza.js';
import { encodingOf } from '../text.js';
import { type Counter, notAllowed } from './limits.js';

/** A comment, CDATA, a processing instruction, a DOCTYPE or an entity reference. */
const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^>[]*(?:\[.*?(?:\]\s*>|$)|>|$)|&([\w.-]+);/gs;
const EMPTY_DOCTYPE = /^<!DOCTYPE\s[\w\s:]+(?:(?:"[^"<]*"|'[^'<]*')\s*){0,2}(?:\[\s*\]\s*)?>$/;
/** An entity that is plain text, as Illustrator writes for namespaces and styles. */
const ENTITY = /<!ENTITY\s+(?!(?:amp|lt|gt|quot|apos)\s)([\w.-]+)\s+(["'])([^<>&%"']*)\2\s*>/g;

/** Returns the root element. The XML parser takes no DOCTYPE, so entities are expanded first. */
export function parseSvg(bytes: Uint8Array, counter: Counter) {
  counter.add('bytes', bytes.length);
  const source = unlessThrows(RangeError, () => new TextDecoder(encodingOf(bytes)).decode(bytes));
  if (source === undefined) throw new XmppError('invalid', 'The SVG has an unknown encoding.');
  const entities = new Map<string | undefined, string>();
  const text = source.replace(MARKUP, (markup, name?: string) => {
    counter.add('characters', 1 + (entities.get(name)?.length ?? 0));
    // A long declaration could name an encoding where `encodingOf` no longer looks.
    if (/^<\?xml(-stylesheet|\s.{200})/s.test(markup)) throw notAllowed('instruction', markup);
    if (!markup.startsWith('<!DOCTYPE')) return entities.get(name) ?? markup;
    if (!EMPTY_DOCTYPE.test(markup.replace(ENTITY, ' '))) throw notAllowed('DOCTYPE', markup);
    // Of two declarations with one name, the first counts.
    for (const match of [...markup.matchAll(ENTITY)].reverse()) entities.set(match[1], match[3]!);
    return ' ';
  });
  counter.add('characters', 5 * (text.match(/[<=&]/g)?.length ?? 0));
  return readStanza(text);
}
