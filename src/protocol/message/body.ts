import { attr, child, children, type Element, elements } from '../../xml/element.js';
import { OOB, SFS, SIMS, SPOILER, STYLING, XHTML, XHTML_IM } from '../core/namespaces.js';
import { unwrap } from '../core/stanza.js';
import { withFewMarks } from '../core/text-shape.js';
import { ENCRYPTED_LINE } from '../file/read-files.js';
import type { SharedFile } from '../file/shared-file.js';
import { KEY_FRAGMENT, readSource, withoutKeys } from '../file/sources.js';
import { readUri } from '../form/media-element.js';
import { nameActor } from './action.js';
import { withoutFallbacks } from './fallback.js';
import { imagesIn, isImage, type RichNode, textOf } from './nodes.js';
import { readPlainText } from './styling.js';
import { readXhtml } from './xhtml.js';
import { safeStyle } from './xhtml-style.js';

export interface Body {
  lang?: string;
  nodes: RichNode[];
  /** It is no XHTML, so its line breaks count. */
  isPlain: boolean;
  /** It began with `/me`. */
  isAction?: boolean;
  style?: string;
}

export interface Reader {
  language: string;
  /** In place of the message's bodies. */
  text?: string;
  /** Those that show beside the text, which need not repeat them. */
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

/** Whether its body is all that has content. Such a message carries no bytes and no other message. */
export const isTextAlone = (message: Element) =>
  elements(message).every(({ name, children }) => name === 'body' || !children.length);

const langOf = (element: Element | undefined, message: Element | undefined) =>
  (attr(element, 'xml:lang') ?? attr(message, 'xml:lang'))?.slice(0, MAX_LANG_LENGTH);

/** Of a message's texts, the one nearest to the reader's language. */
function choose(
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

/** The hint of a spoiler (XEP-0382), which may be empty. Undefined if the message is none. */
export function readSpoiler(message: Element | undefined, language: string): string | undefined {
  const hint = choose(children(message, 'spoiler', SPOILER), message, language)
    ?.getText()
    .trim();
  return hint && withoutKeys(hint.slice(0, MAX_HINT_LENGTH));
}

const isFileUrl = (text: string, files: SharedFile[]) => {
  const href = readSource(text)?.url.href;
  return files.some(({ sources }) => sources.some(({ url }) => url.href === href));
};

/** Behind `https:`, only being a file's URL tells a key from any other fragment. */
const withoutFileKey = (word: string, files: SharedFile[]) =>
  HAS_KEY.test(word) && isFileUrl(word, files) ? word.split('#', 1)[0]! : word;

const withoutFiles = (nodes: RichNode[], files: SharedFile[]): RichNode[] =>
  nodes.flatMap((node): RichNode | [] => {
    if (typeof node === 'string') return node;
    if (isImage(node)) return isFileUrl(node.src, files) ? [] : node;
    return { ...node, children: withoutFiles(node.children, files) };
  });

/** Undefined if it is too large, or has nothing to show that the files do not. */
function readRich(element: Element, files: SharedFile[]): RichNode[] | undefined {
  const all = readXhtml(element);
  if (!all) return undefined;
  const nodes = withoutFiles(all, files);
  const [text, images] = [nodes.map(textOf).join('').trim(), nodes.flatMap(imagesIn)];
  const hasPicture = images.some(({ src }) => readUri(src, undefined));
  const isOnlyAlt = text === images.map(textOf).join('').trim();
  return hasPicture || (!isOnlyAlt && !isFileUrl(text, files)) ? nodes : undefined;
}

/** Ranges are for the plain body. Rich text has the same fallback as its first quotation. */
function withoutQuotation(nodes: RichNode[]): RichNode[] {
  const first = nodes.find((node) => typeof node !== 'string' || node.trim());
  const isQuotation = typeof first === 'object' && !isImage(first) && first.tag === 'blockquote';
  return isQuotation ? nodes.filter((node) => node !== first) : nodes;
}

function textIn(node: Element | string): string {
  if (typeof node === 'string') return node;
  if (node.name === 'script' || node.name === 'style') return '';
  return node.name === 'br' ? '\n' : (attr(node, 'alt') ?? node.children.map(textIn).join(''));
}

/** What is left to read beside the files. */
function readPlain(
  whole: string,
  message: Element | undefined,
  { files, hiddenFallbacks }: Reader,
): string {
  const text = withoutFallbacks(whole, message, [
    ...hiddenFallbacks,
    ...(files.length ? [OOB, SFS, SIMS] : []),
  ]);
  if (!files.length) return text;
  const caption = text.replace(ENCRYPTED_LINE, '').trim();
  if (caption && !caption.split(/\s+/, files.length + 1).every((word) => isFileUrl(word, files)))
    return caption.replace(/\S+/g, (word) => withoutFileKey(word, files));
  // A sender may mark the caption as fallback too, since a file's description repeats it.
  const isCaption = ({ desc, isSticker }: SharedFile) =>
    desc && !isSticker && whole.startsWith(desc) && !isFileUrl(desc, files);
  return files.find(isCaption)?.desc ?? '';
}

/** A message's text, rich where it can be. Undefined if it has none to show. */
export function readBody(message: Element | undefined, reader: Reader): Body | undefined {
  const body = chooseBody(message, reader);
  return body && { ...body, isAction: nameActor(body.nodes, reader.name, body.isPlain) };
}

function chooseBody(message: Element | undefined, reader: Reader): Body | undefined {
  const bodyIn = (parent: Element | undefined, xmlns?: string) =>
    reader.text === undefined
      ? choose(children(parent, 'body', xmlns), message, reader.language)
      : undefined;
  const [rich, plain] = [bodyIn(child(message, 'html', XHTML_IM), XHTML), bodyIn(message)];
  const nodes = rich && readRich(rich, reader.files);
  if (nodes) {
    const text = plain?.getText() ?? '';
    const hasFallback = withoutFallbacks(text, message, reader.hiddenFallbacks) !== text;
    return {
      lang: langOf(rich, message),
      nodes: hasFallback ? withoutQuotation(nodes) : nodes,
      isPlain: false,
      style: safeStyle(attr(rich, 'style') ?? ''),
    };
  }

  const whole = reader.text ?? plain?.getText() ?? (rich && textIn(rich).trim()) ?? '';
  const text = withoutKeys(withFewMarks(readPlain(whole, message, reader)));
  if (!text) return undefined;
  const isStyled = !child(message, 'unstyled', STYLING);
  return {
    lang: langOf(plain ?? rich, message),
    nodes: readPlainText(text, { isStyled }),
    isPlain: true,
  };
}
