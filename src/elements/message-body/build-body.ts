import { callSafely } from '../../error.js';
import type { Body } from '../../protocol/message/body.js';
import { hiddenTargets } from '../../protocol/message/hidden-targets.js';
import {
  isImage,
  type RichElement,
  type RichImage,
  type RichNode,
} from '../../protocol/message/nodes.js';
import { LINK_REL, targetOf } from '../core/links.js';
import { makeReadable } from './readable-colors.js';

export type RenderText = (text: string) => string | Node | (string | Node)[];

interface BodyCallbacks {
  renderText?: RenderText;
  buildImage: (image: RichImage) => Node | string;
  /** An `xmpp:` link was clicked. */
  onLaunch: (click: MouseEvent, href: string) => void;
}

const create = (tag: string, properties: object) =>
  Object.assign(document.createElement(tag), properties);

/** Builds the DOM for a message's text. `readBody` has already removed all that is unsafe. */
export function buildBody(
  { nodes, isPlain, isAction, lang, style }: Body,
  { buildImage, onLaunch, renderText }: BodyCallbacks,
): HTMLElement {
  const targets = isPlain ? undefined : hiddenTargets(nodes);

  /** `outerBackground` is the luminance of the nearest background that the sender has set. */
  function build(node: RichElement, outerBackground?: number, isInVerbatim = false): HTMLElement {
    const element = createElement(node);
    const { href } = node;
    if (href?.startsWith('xmpp:'))
      element.addEventListener('click', (click) => onLaunch(click, href));
    const background =
      node.style && !isPlain ? makeReadable(element.style, outerBackground) : outerBackground;
    // The page's link colour may be unreadable on the sender's background.
    if (href && background !== undefined) element.style.color ||= 'inherit';
    const isVerbatim = isInVerbatim || !!href || !!partOf(node)?.match(/code|mark|sender/);
    for (const child of node.children) append(element, child, background, isVerbatim);
    // A quotation has its bar on the side on which its own text starts.
    if (node.tag === 'blockquote') element.dir = 'auto';
    return element;
  }

  function append(
    parent: Element,
    node: RichNode,
    background: number | undefined,
    isVerbatim: boolean,
  ) {
    if (node === '') return;
    if (typeof node === 'string') {
      const rendered = renderText && !isVerbatim ? callSafely(() => renderText(node)) : undefined;
      return parent.append(...[rendered ?? node].flat());
    }
    if (isImage(node)) return parent.append(buildImage(node));
    parent.append(build(node, background, isVerbatim));
    const target = targets?.get(node);
    if (target) parent.append(create('bdi', { part: 'link-target', textContent: `(${target})` }));
  }

  const body = build({ tag: 'div', style, children: nodes });
  body.setAttribute('part', 'body');
  if (isPlain) body.classList.add('plain');
  if (isAction) body.classList.add('action');
  if (lang) body.lang = lang;
  // `dir` is set last, or the browser would recompute the direction for each added child.
  body.dir = 'auto';
  return body;
}

const PART_BY_TAG: Record<string, string> = { blockquote: 'quote', code: 'code', pre: 'code' };

const partOf = ({ tag, className }: RichElement) =>
  className === 'sender' || className === 'mark' ? className : PART_BY_TAG[tag];

function createElement(node: RichElement): HTMLElement {
  const { tag, className, style, href, type } = node;
  const part = partOf(node);
  const element = document.createElement(tag);
  if (href) Object.assign(element, { href, target: targetOf(href), rel: LINK_REL, part: 'link' });
  if (part) element.setAttribute('part', part);
  else if (className) element.className = className;
  if (style) element.style.cssText = style;
  if (type) element.setAttribute('type', type);
  return element;
}
