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

interface BodyCallbacks {
  buildImage: (image: RichImage) => Node | string;
  /** An `xmpp:` link was clicked. */
  onLaunch: (click: MouseEvent, href: string) => void;
}

const create = (tag: string, properties: object) =>
  Object.assign(document.createElement(tag), properties);

/** Builds the DOM for a message's text. `readBody` has already removed all that is unsafe. */
export function buildBody(
  { nodes, isPlain, isAction, lang, style }: Body,
  { buildImage, onLaunch }: BodyCallbacks,
): HTMLElement {
  const targets = isPlain ? undefined : hiddenTargets(nodes);

  /** `outerBackground` is the luminance of the nearest background that the sender has set. */
  function build(node: RichElement, outerBackground?: number): HTMLElement {
    const element = createElement(node);
    const { href } = node;
    if (href?.startsWith('xmpp:'))
      element.addEventListener('click', (click) => onLaunch(click, href));
    const background =
      node.style && !isPlain ? makeReadable(element.style, outerBackground) : outerBackground;
    // The page's link colour may be unreadable on the sender's background.
    if (href && background !== undefined) element.style.color ||= 'inherit';
    for (const child of node.children) append(element, child, background);
    return element;
  }

  function append(parent: Element, node: RichNode, background?: number) {
    if (typeof node === 'string') return void (node && parent.append(node));
    if (isImage(node)) return parent.append(buildImage(node));
    parent.append(build(node, background));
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

function createElement({ tag, className, style, href, type }: RichElement): HTMLElement {
  const element = document.createElement(tag);
  if (href) Object.assign(element, { href, target: targetOf(href), rel: LINK_REL, part: 'link' });
  if (className === 'sender') element.part.add('sender');
  else if (className) element.className = className;
  if (style) element.style.cssText = style;
  if (type) element.setAttribute('type', type);
  return element;
}
