import { attr, type Element, elements, findAll, namespaceOf } from '../../xml/element.js';
import { MAX_IMAGES, readAlt } from '../bob/data.js';
import { XHTML } from '../core/namespaces.js';
import { OVERRIDE, shapeOf, withFewMarks } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { withoutKeys } from '../file/sources.js';
import { readDimensions } from '../form/media-element.js';
import { createLinkifier, type Linkifier, MAX_LINKS } from './linkify.js';
import { isBlock, isImage, type RichImage, type RichNode, textOf } from './nodes.js';
import { safeStyle } from './xhtml-style.js';

const names = (list: string) => list.split(' ');

/** XHTML-IM's profile, and the harmless elements that senders use beyond it. */
const ALLOWED_TAGS = [
  ...names('a blockquote br cite em li ol p span strong ul'),
  ...names('b i u s del ins code pre sub sup q hr div dl dt dd'),
];
const TABLE_TAGS = names('table caption thead tbody tfoot tr td th');
/** These become a `<div>`, which keeps only their line breaks. */
const DIV_TAGS = names(
  'address article aside center figure figcaption footer header main nav section',
);
const DROPPED_TAGS = names('script style head title template');

/**
 * Each limit takes about as long to show. A message uses a share of each, and the shares may add up
 * to 1 at most.
 */
const LIMITS = {
  nodes: 5000,
  images: MAX_IMAGES,
  links: MAX_LINKS,
  characters: 100_000,
  /** Changes of script times the text's length, because their layout takes quadratic time. */
  scriptChanges: 10_000 ** 2,
  /** A browser looks each one up among the system's fonts. */
  fonts: 100,
  /** Every row counts as many cells as the longest row has. */
  cells: 20_000,
};

function exceedsLimits(counts: Partial<typeof LIMITS>): boolean {
  const keys = Object.keys(counts) as (keyof typeof LIMITS)[];
  return keys.reduce((sum, key) => sum + counts[key]! / LIMITS[key], 0) > 1;
}

/** Sanitises an XHTML body. Returns undefined if it would take too long to show. */
export function readXhtml(body: Element): RichNode[] | undefined {
  const all = findAll(body, () => true);
  const named = (name: string) => all.filter((element) => element.name === name);
  const nodes = all.reduce((sum, { children }) => sum + children.length, 0);
  const rows = named('tr').map((row) => elements(row).length);
  const cells = rows.length * rows.reduce((most, each) => Math.max(most, each), 0);
  const markup = { nodes, cells, images: named('img').length, links: named('a').length };
  if (exceedsLimits(markup)) return undefined;

  const fonts = new Set<string>();
  const hasOverride = all.some((element) => element.getText().includes(OVERRIDE));
  const state = { fonts, linkify: hasOverride ? undefined : createLinkifier(), tableDepth: 0 };
  const content = body.children.flatMap((node) => sanitize(node, state));
  const text = content.map(textOf).join('');
  const scriptChanges = shapeOf(text).changes * text.length;
  if (exceedsLimits({ ...markup, characters: text.length, scriptChanges, fonts: fonts.size }))
    return undefined;
  assignRoles(content);
  return content;
}

interface SanitizeState {
  fonts: Set<string>;
  /** Undefined inside a link, and in code. */
  linkify?: Linkifier;
  /** How many tables are around the node. */
  tableDepth: number;
}

function tagFor(name: string, { tableDepth }: SanitizeState): string | undefined {
  if (ALLOWED_TAGS.includes(name)) return name;
  if (/^h[1-6]$/.test(name)) return 'p';
  // Laying out tables in tables can take exponential time.
  if (TABLE_TAGS.includes(name)) return tableDepth > 1 ? 'div' : name;
  return DIV_TAGS.includes(name) ? 'div' : undefined;
}

function sanitize(node: Element | string, state: SanitizeState): RichNode[] {
  if (typeof node === 'string') {
    const text = withoutKeys(withFewMarks(node));
    return state.linkify?.(text) ?? [text];
  }
  if (DROPPED_TAGS.includes(node.name)) return [];
  const name = namespaceOf(node) === XHTML ? node.name : '';
  if (name === 'img') {
    const src = attr(node, 'src') ?? '';
    const alt = readAlt(node);
    return [{ src, alt: alt && withoutKeys(alt), ...readDimensions(node) }];
  }

  const href = name === 'a' ? linkUrl(attr(node, 'href'))?.href : undefined;
  const linkify = href || name === 'code' || name === 'pre' ? undefined : state.linkify;
  const inner = { ...state, linkify, tableDepth: state.tableDepth + Number(name === 'table') };
  const children = node.children.flatMap((child) => sanitize(child, inner));
  const tag = tagFor(name, inner);
  if (!tag || (tag === 'a' && !href)) return children;

  const style = safeStyle(attr(node, 'style') ?? '');
  for (const font of style.match(/font-[^;]+/g) ?? []) {
    for (const family of font.split(',')) state.fonts.add(family);
  }
  const className = /^h\d$/.test(name) ? 'heading' : undefined;
  return [{ tag, className, style, href, type: href && attr(node, 'type'), children }];
}

/** An image with no size is a sticker if it has its line to itself, and else an emoji. */
function assignRoles(content: RichNode[]) {
  const lines: (string | RichImage)[][] = [[]];
  function visit(node: RichNode) {
    if (typeof node === 'string' || isImage(node)) return void lines.at(-1)!.push(node);
    if (isBlock(node)) lines.push([]);
    node.children.forEach(visit);
    if (isBlock(node)) lines.push([]);
  }
  content.forEach(visit);
  for (const line of lines) {
    const shown = line.filter((node) => typeof node !== 'string' || node.trim());
    for (const image of shown.filter(isImage)) {
      if (!image.width && !image.height) image.role = shown.length > 1 ? 'emoji' : 'sticker';
    }
  }
}
