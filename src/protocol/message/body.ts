import { attr, child, children, type Element } from '../../xml/element.js';
import { XHTML, XHTML_IM } from '../core/namespaces.js';
import { isError, readError, unwrap } from '../core/stanza.js';
import { withFewMarks } from '../core/text-shape.js';
import { readRichText, type RichNode } from './rich-text.js';
import { safeStyle } from './xhtml-style.js';

export interface Body {
  lang?: string;
  /** Text for a plain body. */
  content: string | RichNode[];
  style?: string;
}

const MAX_LANG_LENGTH = 64;

const isBlank = (node: RichNode) => typeof node === 'string' && !node.trim();

const textIn = (node: Element | string): string =>
  typeof node === 'string' ? node : node.name === 'br' ? '\n' : node.children.map(textIn).join('');

export const hasPlainBody = (stanza: Element) => !!child(unwrap(stanza), 'body');

/** A message's text in the reader's language where it has it, rich where it can be. */
export function readBody(message: Element, language: string): Body | undefined {
  if (isError(message)) throw readError(message);
  const primary = (tag = '') => tag.toLowerCase().split('-')[0];
  const langOf = (element: Element) =>
    (attr(element, 'xml:lang') ?? attr(message, 'xml:lang'))?.slice(0, MAX_LANG_LENGTH);
  const choose = (bodies: Element[]) =>
    bodies.find((body) => langOf(body)?.toLowerCase() === language.toLowerCase()) ??
    bodies.find((body) => language && primary(langOf(body)) === primary(language)) ??
    bodies.find((body) => langOf(body) === langOf(message)) ??
    bodies[0];

  const rich = choose(children(child(message, 'html', XHTML_IM), 'body', XHTML));
  const content = rich && readRichText(rich);
  if (rich && content && !content.every(isBlank)) {
    return { lang: langOf(rich), content, style: safeStyle(attr(rich, 'style') ?? '') };
  }
  const plain = choose(children(message, 'body'));
  if (plain) return { lang: langOf(plain), content: withFewMarks(plain.getText()) };
  return rich && !content ? { lang: langOf(rich), content: withFewMarks(textIn(rich)) } : undefined;
}
