import type { Body } from '../../protocol/message/body.js';
import { hiddenTargets } from '../../protocol/message/hidden-targets.js';
import type { RichElement, RichImage, RichNode } from '../../protocol/message/rich-text.js';
import { LINK_REL, targetOf } from '../core/links.js';
import { paginate } from './plain-text.js';

type BuildImage = (image: RichImage) => Node | string;

const create = (tag: string, properties: object) =>
  Object.assign(document.createElement(tag), properties);

/** Builds the DOM for a message's text, which has been through the allow-list. */
export function buildBody({ content, lang, style }: Body, buildImage: BuildImage): HTMLElement {
  const body = create('div', { part: 'body' });
  const pages = typeof content === 'string' ? paginate(content) : [{ nodes: content, lines: 0 }];
  const targets = hiddenTargets(typeof content === 'string' ? [] : content);
  for (const { nodes, lines } of pages) {
    const page = pages.length > 1 ? body.appendChild(create('div', { className: 'page' })) : body;
    if (page !== body) page.style.containIntrinsicBlockSize = `auto ${lines}lh`;
    fill(page, nodes, buildImage, targets);
  }
  if (typeof content === 'string') body.className = 'plain';
  if (lang) body.lang = lang;
  if (style) body.style.cssText = style;
  // Last, or the browser looks for the direction again with each child that is added.
  body.dir = 'auto';
  return body;
}

function fill(
  parent: Element,
  nodes: RichNode[],
  buildImage: BuildImage,
  targets: Map<RichElement, string>,
) {
  for (const node of nodes) {
    if (typeof node === 'string') {
      if (node) parent.append(node);
    } else if (node.tag === 'img') {
      parent.append(buildImage(node));
    } else {
      fill(parent.appendChild(buildElement(node)), node.children, buildImage, targets);
      const target = targets.get(node);
      if (target) parent.append(create('bdi', { part: 'link-target', textContent: `(${target})` }));
    }
  }
}

function buildElement({ tag, style, href, type }: RichElement): HTMLElement {
  const element = create(
    tag,
    href ? { href, target: targetOf(href), rel: LINK_REL, part: 'link' } : {},
  );
  if (style) element.style.cssText = style;
  if (type) element.setAttribute('type', type);
  return element;
}
