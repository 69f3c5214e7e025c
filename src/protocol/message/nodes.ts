import type { Dimensions } from '../form/media-element.js';

export interface RichElement {
  /** An HTML element that is allowed. */
  tag: string;
  className?: 'heading' | 'page' | 'sender';
  style?: string;
  href?: string;
  type?: string;
  children: RichNode[];
}

export interface RichImage extends Dimensions {
  src: string;
  alt?: string;
  /** What it is if it has no size: one among text, or one that stands alone. */
  role?: 'emoji' | 'sticker';
}

/** A message's text as plain data that holds only what is allowed. */
export type RichNode = string | RichElement | RichImage;

export const isImage = (node: RichNode): node is RichImage =>
  typeof node !== 'string' && 'src' in node;

/** Whether it ends a line. */
export const isBlock = ({ tag }: RichElement) =>
  /^(br|hr|p|div|pre|blockquote|[uod]l|li|d[td]|t[rdh]|table|caption)$/.test(tag);

/** The text that a reader sees. */
export function textOf(node: RichNode): string {
  if (typeof node === 'string') return node;
  return isImage(node) ? (node.alt ?? '') : node.children.map(textOf).join('');
}

export const imagesIn = (node: RichNode): RichImage[] =>
  typeof node === 'string' ? [] : isImage(node) ? [node] : node.children.flatMap(imagesIn);
