import { attr, type Element, elements, findAll, namespaceOf } from '../../xml/element.js';
import { MAX_IMAGES, readAlt } from '../bob/data.js';
import { XHTML } from '../core/namespaces.js';
import { OVERRIDE, shapeOf, withFewMarks } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { withoutKeys } from '../file/sources.js';
import { readDimensions } from '../form/media-element.js';
import { MAX_LINKS } from './linkify.js';
import { createLinker, type Linker } from './links.js';
import { isBlock, isImage, type RichImage, type RichNode, textOf } from './nodes.js';
import { safeStyle } from './xhtml-style.js';

const names = (list: string) => list.split(' ');

/** XHTML-IM's profile, and the harmless elements that senders use beyond it. */
const KEPT = names(
  'a blockquote br cite em li ol p span strong ul b i u s del ins code pre sub sup q hr div dl dt dd',
);
const TABLE = names('table caption thead tbody tfoot tr td th');
/** Of these, only the line that each stands on is kept. */
const BLOCKS = names(
  'address article aside center figure figcaption footer header main nav section',
);
const UNSEEN = names('script style head title template');

/** How much of one thing a message may have if it has nothing else. Each takes about as long to show. */
const LIMITS = {
  nodes: 5000,
  images: MAX_IMAGES,
  links: MAX_LINKS,
  characters: 100_000,
  /** Each counts once for every character, as layout takes quadratic time over them. */
  scriptChanges: 10_000 ** 2,
  /** A browser looks each one up among the system's fonts. */
  fonts: 100,
  /** A table has as many in each row as in its longest. */
  cells: 20_000,
};

type Counts = Partial<Record<keyof typeof LIMITS, number>>;

const isTooMuch = (counts: Counts) =>
  Object.entries(LIMITS).reduce(
    (sum, [key, limit]) => sum + (counts[key as keyof Counts] ?? 0) / limit,
    0,
  ) > 1;

/** An XHTML body's content, through the allow-list. Undefined if it would cost too much to show. */
export function readXhtml(body: Element): RichNode[] | undefined {
  const all = findAll(body, () => true);
  const named = (name: string) => all.filter((element) => element.name === name);
  const nodes = all.reduce((sum, { children }) => sum + children.length, 0);
  const rows = named('tr').map((row) => elements(row).length);
  const cells = rows.length * rows.reduce((most, each) => Math.max(most, each), 0);
  const markup = { nodes, cells, images: named('img').length, links: named('a').length };
  if (isTooMuch(markup)) return undefined;

  const fonts = new Set<string>();
  const isTurned = [body, ...all].some((element) => element.getText().includes(OVERRIDE));
  const context = { fonts, link: isTurned ? undefined : createLinker(), tables: 0 };
  const content = body.children.flatMap((node) => rebuild(node, context));
  const text = content.map(textOf).join('');
  const scriptChanges = shapeOf(text).changes * text.length;
  if (isTooMuch({ ...markup, characters: text.length, scriptChanges, fonts: fonts.size }))
    return undefined;
  assignRoles(content);
  return content;
}

interface Context {
  fonts: Set<string>;
  /** Undefined inside a link, and in code. */
  link?: Linker;
  /** How many tables it is in. */
  tables: number;
}

function tagFor(name: string, { tables }: Context): string | undefined {
  if (KEPT.includes(name)) return name;
  if (/^h[1-6]$/.test(name)) return 'p';
  // Laying out tables in tables can take exponential time.
  if (TABLE.includes(name)) return tables > 1 ? 'div' : name;
  return BLOCKS.includes(name) ? 'div' : undefined;
}

function rebuild(node: Element | string, context: Context): RichNode[] {
  if (typeof node === 'string') {
    const text = withoutKeys(withFewMarks(node));
    return context.link?.(text) ?? [text];
  }
  if (UNSEEN.includes(node.name)) return [];
  const name = namespaceOf(node) === XHTML ? node.name : '';
  if (name === 'img') {
    const alt = readAlt(node);
    return [
      { src: attr(node, 'src') ?? '', alt: alt && withoutKeys(alt), ...readDimensions(node) },
    ];
  }

  const href = name === 'a' ? linkUrl(attr(node, 'href'))?.href : undefined;
  const link = href || name === 'code' || name === 'pre' ? undefined : context.link;
  const inner = { ...context, link, tables: context.tables + Number(name === 'table') };
  const children = node.children.flatMap((child) => rebuild(child, inner));
  const tag = tagFor(name, inner);
  if (!tag || (tag === 'a' && !href)) return children;

  const style = safeStyle(attr(node, 'style') ?? '');
  for (const font of style.match(/font-[^;]+/g) ?? []) {
    for (const family of font.split(',')) context.fonts.add(family);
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
