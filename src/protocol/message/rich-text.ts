import { attr, type Element, findAll, is, namespaceOf } from '../../xml/element.js';
import { MAX_IMAGES, readAlt } from '../bob/data.js';
import { XHTML } from '../core/namespaces.js';
import { shapeOf, withFewMarks } from '../core/text-shape.js';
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

/** How much of one thing a message may have if it has nothing else. Each takes about as long to show. */
const LIMITS = {
  nodes: 5000,
  images: MAX_IMAGES,
  links: 1000,
  characters: 100_000,
  /** Each counts once for every character, as layout takes quadratic time over them. */
  scriptChanges: 10_000 ** 2,
  /** A browser looks each one up among the system's fonts. */
  fonts: 100,
};

type Counts = Partial<Record<keyof typeof LIMITS, number>>;

const isTooMuch = (counts: Counts) =>
  Object.entries(LIMITS).reduce(
    (sum, [key, limit]) => sum + (counts[key as keyof Counts] ?? 0) / limit,
    0,
  ) > 1;

export interface RichElement {
  tag: (typeof TAGS)[number];
  style?: string;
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

/** The text that a reader sees. */
export const textOf = (node: RichNode): string =>
  typeof node === 'string'
    ? node
    : node.tag === 'img'
      ? (node.alt ?? '')
      : node.children.map(textOf).join('');

/** An XHTML body's content, through the allow-list. Undefined if it would cost too much to show. */
export function readRichText(body: Element): RichNode[] | undefined {
  const all = findAll(body, () => true);
  const named = (name: string) => all.filter((element) => element.name === name).length;
  const nodes = all.reduce((sum, { children }) => sum + children.length, 0);
  const markup = { nodes, images: named('img'), links: named('a') };
  if (isTooMuch(markup)) return undefined;

  const fonts = new Set<string>();
  const content = body.children.flatMap((node) => rebuild(node, fonts));
  const text = content.map(textOf).join('');
  const { changes } = shapeOf(text);
  const counts = {
    ...markup,
    characters: text.length,
    scriptChanges: changes * text.length,
    fonts: fonts.size,
  };
  return isTooMuch(counts) ? undefined : content;
}

function rebuild(node: Element | string, fonts: Set<string>): RichNode[] {
  if (typeof node === 'string') return [withFewMarks(node)];
  if (is(node, 'img', XHTML)) {
    return [
      { tag: 'img', src: attr(node, 'src') ?? '', alt: readAlt(node), ...readDimensions(node) },
    ];
  }
  const children = node.children.flatMap((child) => rebuild(child, fonts));
  const tag = namespaceOf(node) === XHTML && TAGS.find((tag) => tag === node.name);
  const href = tag === 'a' ? linkUrl(attr(node, 'href'))?.href : undefined;
  if (!tag || (tag === 'a' && !href)) return children;
  const style = safeStyle(attr(node, 'style') ?? '');
  for (const font of style.match(/font-[^;]+/g) ?? [])
    for (const name of font.split(',')) fonts.add(name);
  return [{ tag, style, href, type: href && attr(node, 'type'), children }];
}
