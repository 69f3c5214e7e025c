import { attr, child, children, type Element, is, namespaceOf } from '../../xml/element.js';
import { XHTML, XHTML_IM } from '../core/namespaces.js';
import { isError, readError } from '../core/stanza.js';
import { linkUrl } from '../core/url.js';
import { type Dimensions, readDimensions } from '../form/media-element.js';
import { safeStyle } from './xhtml-style.js';

const TAGS = [
  'a',
  'blockquote',
  'br',
  'cite',
  'em',
  'li',
  'ol',
  'p',
  'span',
  'strong',
  'ul',
] as const;

export interface RichElement {
  tag: (typeof TAGS)[number];
  style: string;
  href?: string;
  type?: string;
  children: RichNode[];
}

export interface RichImage extends Dimensions {
  tag: 'img';
  src: string;
  alt?: string;
}

/** XHTML-IM as plain data that holds only what is allowed. */
export type RichNode = string | RichElement | RichImage;

export interface Body {
  lang?: string;
  /** Text for a plain body. */
  content: string | RichNode[];
  style?: string;
}

function rebuild(node: Element | string): RichNode[] {
  if (typeof node === 'string') return [node];
  if (is(node, 'img', XHTML)) {
    const [src = '', alt] = [attr(node, 'src'), attr(node, 'alt')];
    return [{ tag: 'img', src, alt, ...readDimensions(node) }];
  }
  const content = node.children.flatMap(rebuild);
  const tag = namespaceOf(node) === XHTML && TAGS.find((tag) => tag === node.name);
  const href = tag === 'a' ? linkUrl(attr(node, 'href'))?.href : undefined;
  if (!tag || (tag === 'a' && !href)) return content;
  const style = safeStyle(attr(node, 'style') ?? '');
  return [{ tag, style, href, type: href && attr(node, 'type'), children: content }];
}

const isBlank = (node: RichNode) => typeof node === 'string' && !node.trim();

/** A message's text in the reader's language where it has it, rich where it can be. */
export function readBody(message: Element, language: string): Body | undefined {
  if (isError(message)) throw readError(message);
  const primary = (tag = '') => tag.toLowerCase().split('-')[0];
  const langOf = (body: Element) => attr(body, 'xml:lang') ?? attr(message, 'xml:lang');
  const choose = (bodies: Element[]) =>
    bodies.find((body) => langOf(body)?.toLowerCase() === language.toLowerCase()) ??
    bodies.find((body) => language && primary(langOf(body)) === primary(language)) ??
    bodies.find((body) => langOf(body) === attr(message, 'xml:lang')) ??
    bodies[0];

  const rich = choose(children(child(message, 'html', XHTML_IM), 'body', XHTML));
  const content = rich?.children.flatMap(rebuild);
  if (rich && content && !content.every(isBlank)) {
    return { lang: langOf(rich), content, style: safeStyle(attr(rich, 'style') ?? '') };
  }
  const plain = choose(children(message, 'body'));
  return plain && { lang: langOf(plain), content: plain.getText() };
}
