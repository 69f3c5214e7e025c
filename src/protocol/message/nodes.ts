import type { Dimensions } from '../form/media-element.js';

export interface RichElement {
  /** The name of an HTML element on the allow-list. */
  tag: string;
  className?: 'heading' | 'page' | 'sender' | 'mark';
  style?: string;
  href?: string;
  type?: string;
  children: RichNode[];
}

export interface RichImage extends Dimensions {
  src: string;
  alt?: string;
  /** For an image with no size: `emoji` among text, or `sticker` on a line of its own. */
  role?: 'emoji' | 'sticker';
}

/** A node of a message's sanitised text, as plain data. */
export type RichNode = string | RichElement | RichImage;

export const isImage = (node: RichNode): node is RichImage =>
  typeof node !== 'string' && 'src' in node;

/** Whether an element breaks the line. */
export const isBlock = ({ tag }: RichElement) =>
  /^(br|hr|p|div|pre|blockquote|[uod]l|li|d[td]|t[rdh]|table|caption)$/.test(tag);

/** The text that a reader sees. */
export function textOf(node: RichNode): string {
  if (typeof node === 'string') return node;
  return isImage(node) ? (node.alt ?? '') : node.children.map(textOf).join('');
}

export const linksIn = (node: RichNode): string[] =>
  typeof node === 'string' || isImage(node)
    ? []
    : node.href
      ? [node.href]
      : node.children.flatMap(linksIn);

export const imagesIn = (node: RichNode): RichImage[] =>
  typeof node === 'string' ? [] : isImage(node) ? [node] : node.children.flatMap(imagesIn);
