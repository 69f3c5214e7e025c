import { attr, child, children, type Element, elements } from '../../xml/element.js';
import { SPOILER, STYLING, XHTML, XHTML_IM } from '../core/namespaces.js';
import { unwrap } from '../core/stanza.js';
import { withFewMarks } from '../core/text-shape.js';
import { ENCRYPTED_LINE } from '../file/read-files.js';
import type { SharedFile } from '../file/shared-file.js';
import { KEY_FRAGMENT, readSource, withoutKeys } from '../file/sources.js';
import { readUri } from '../form/media-element.js';
import { isFewEmoji } from './emoji.js';
import { withoutFallbacks } from './fallback.js';
import { imagesIn, isImage, type RichNode, textOf } from './nodes.js';
import { isQuotation, readPlainText } from './styling.js';
import { readXhtml } from './xhtml.js';
import { safeStyle } from './xhtml-style.js';

export interface Body {
  lang?: string;
  nodes: RichNode[];
  /** The body is plain text and not XHTML, so its line breaks count. */
  isPlain: boolean;
  /** The body began with `/me`. */
  isAction?: boolean;
  style?: string;
  /** The body is at most three emoji. */
  isEmoji?: boolean;
}

interface BodyOptions {
  language: string;
  /** A text to show instead of the message's body. */
  text?: string;
  /** The files that are shown beside the text. Their URLs are left out of it. */
  files: SharedFile[];
  /** The features whose fallback text the host shows in its own way. */
  hiddenFallbacks: string[];
  /** The sender's name. */
  name: () => string | undefined;
}

const MAX_LANG_LENGTH = 64;
const MAX_HINT_LENGTH = 300;
const HAS_KEY = new RegExp(KEY_FRAGMENT, 'i');

export const hasPlainBody = (stanza: Element) => !!child(unwrap(stanza), 'body');

/** Whether only a message's `<body>` has content, so that it carries no data or other message. */
export const isTextAlone = (message: Element) =>
  elements(message).every(({ name, children }) => name === 'body' || !children.length);

const langOf = (element: Element | undefined, message: Element | undefined) =>
  (attr(element, 'xml:lang') ?? attr(message, 'xml:lang'))?.slice(0, MAX_LANG_LENGTH);

/** Picks the element whose language is closest to the user's. */
export function pickByLanguage(
  all: Element[],
  message: Element | undefined,
  language: string,
): Element | undefined {
  if (all.length < 2) return all[0];
  const primary = (tag = '') => tag.toLowerCase().split('-')[0];
  return (
    all.find((each) => langOf(each, message)?.toLowerCase() === language.toLowerCase()) ??
    all.find((each) => language && primary(langOf(each, message)) === primary(language)) ??
    all.find((each) => langOf(each, message) === langOf(message, message)) ??
    all[0]
  );
}

/** Reads a spoiler's hint (XEP-0382), which may be empty. Undefined if there is no spoiler. */
export function readSpoiler(message: Element | undefined, language: string): string | undefined {
  const hint = pickByLanguage(children(message, 'spoiler', SPOILER), message, language)
    ?.getText()
    .trim();
  return hint && withoutKeys(hint.slice(0, MAX_HINT_LENGTH));
}

const isFileUrl = (text: string, files: SharedFile[]) => {
  const href = /^\s*\w+:/.test(text) && readSource(text)?.url.href;
  return !!href && files.some(({ sources }) => sources.some(({ url }) => url.href === href));
};

/** Removes the key from a file's URL. In any other `https:` URL, it is an ordinary fragment. */
const withoutFileKey = (word: string, files: SharedFile[]) =>
  HAS_KEY.test(word) && isFileUrl(word, files) ? word.split('#', 1)[0]! : word;

const withoutFiles = (nodes: RichNode[], files: SharedFile[]): RichNode[] =>
  nodes.flatMap((node): RichNode | [] => {
    if (typeof node === 'string') return node;
    if (isImage(node)) return isFileUrl(node.src, files) ? [] : node;
    return { ...node, children: withoutFiles(node.children, files) };
  });

/** Reads an XHTML body. Returns undefined if it is too large, or only repeats the files. */
function readRich(element: Element, files: SharedFile[]): RichNode[] | undefined {
  const all = readXhtml(element);
  if (!all) return undefined;
  const nodes = withoutFiles(all, files);
  const [text, images] = [nodes.map(textOf).join('').trim(), nodes.flatMap(imagesIn)];
  const hasPicture = images.some(({ src }) => readUri(src, undefined));
  const isOnlyAlt = text === images.map(textOf).join('').trim();
  return hasPicture || (!isOnlyAlt && !isFileUrl(text, files)) ? nodes : undefined;
}

/** Drops a leading quotation, which is the fallback in XHTML. Ranges apply only to plain text. */
function withoutQuotation(nodes: RichNode[]): RichNode[] {
  const first = nodes.find((node) => typeof node !== 'string' || node.trim());
  const isQuotation = typeof first === 'object' && !isImage(first) && first.tag === 'blockquote';
  return isQuotation ? nodes.filter((node) => node !== first) : nodes;
}

function xhtmlToText(node: Element | string): string {
  if (typeof node === 'string') return node;
  if (node.name === 'script' || node.name === 'style') return '';
  return node.name === 'br' ? '\n' : (attr(node, 'alt') ?? node.children.map(xhtmlToText).join(''));
}

/** Returns the plain text without its fallbacks, and without what only repeats the files. */
function readPlain(
  fullText: string,
  message: Element | undefined,
  body: Element | undefined,
  options: BodyOptions,
): string {
  const { files, hiddenFallbacks: hidden } = options;
  const lang = langOf(body, message)?.toLowerCase();
  const text = withoutFallbacks(fullText, message, {
    hidden,
    isReplaced: fullText !== (body ?? child(message, 'body'))?.getText(),
    isForText: (rangeLang = attr(message, 'xml:lang')) =>
      children(message, 'body').length < 2 || rangeLang?.toLowerCase() === lang,
    isFileUrl: files.length ? (word) => isFileUrl(word, files) : undefined,
  });
  if (!files.length) return text;
  const caption = text.replace(ENCRYPTED_LINE, '').trim();
  // Some clients leave a bare space in a URL.
  const isOnlyUrls = [/\s+/, /\n+/].some((separator) =>
    caption.split(separator).every((part) => isFileUrl(part, files)),
  );
  // A sticker's body is the emoji that it stands for.
  const isSticker = files.some((file) => file.isSticker) && isFewEmoji(caption);
  return isOnlyUrls || isSticker
    ? ''
    : caption.replace(/\S+/g, (word) => withoutFileKey(word, files));
}

/** Reads a message's text, from XHTML if possible. Returns undefined if there is none to show. */
export function readBody(message: Element | undefined, options: BodyOptions): Body | undefined {
  const body = chooseBody(message, options);
  if (body) body.isAction = replaceMeCommand(body.nodes, options.name, body.isPlain);
  return body;
}

function chooseBody(message: Element | undefined, options: BodyOptions): Body | undefined {
  const bodyIn = (parent: Element | undefined, xmlns?: string) =>
    options.text === undefined
      ? pickByLanguage(children(parent, 'body', xmlns), message, options.language)
      : undefined;
  const [rich, plain] = [bodyIn(child(message, 'html', XHTML_IM), XHTML), bodyIn(message)];
  const nodes = rich && readRich(rich, options.files);
  if (nodes) {
    const text = plain?.getText() ?? '';
    const hasFallback =
      isQuotation(text) && readPlain(text, message, plain, { ...options, files: [] }) !== text;
    return {
      lang: langOf(rich, message),
      nodes: hasFallback ? withoutQuotation(nodes) : nodes,
      isPlain: false,
      isEmoji: !nodes.flatMap(imagesIn).length && isFewEmoji(nodes.map(textOf).join('').trim()),
      style: safeStyle(attr(rich, 'style') ?? ''),
    };
  }

  const fullText = options.text ?? plain?.getText() ?? (rich && xhtmlToText(rich).trim()) ?? '';
  const text = withoutKeys(withFewMarks(readPlain(fullText, message, plain, options)));
  if (!text) return undefined;
  const isStyled = !child(message, 'unstyled', STYLING);
  const lang = langOf(plain ?? rich, message);
  return {
    lang,
    nodes: readPlainText(text, { isStyled }),
    isPlain: true,
    isEmoji: isFewEmoji(text),
  };
}

/** Replaces a leading `/me` with the sender's name (XEP-0245). Returns whether it did. */
function replaceMeCommand(
  nodes: RichNode[],
  nameOf: () => string | undefined,
  isPlain: boolean,
): boolean {
  // In rich text, leading space is only indentation.
  const shown = (text: string) => (isPlain ? text : text.trimStart());
  const index = nodes.findIndex((node) => typeof node !== 'string' || shown(node));
  const first = nodes[index];
  if (first === undefined || isImage(first)) return false;
  if (typeof first !== 'string') {
    const isVerbatim = /^(pre|code|blockquote)$/.test(first.tag);
    return !isVerbatim && replaceMeCommand(first.children, nameOf, isPlain);
  }
  const text = shown(first);
  const name = text.startsWith('/me ') && nameOf();
  if (!name) return false;
  nodes.splice(index, 1, { tag: 'bdi', className: 'sender', children: [name] }, text.slice(3));
  return true;
}
