import type { RichImage, RichNode } from '../../protocol/message/body.js';
import { LINK_REL, targetOf } from '../core/links.js';

/** Builds the DOM for XHTML-IM that has been through the allow-list. */
export function buildRichText(
  nodes: RichNode[],
  buildImage: (image: RichImage) => Node | string,
): (Node | string)[] {
  return nodes.map((node) => {
    if (typeof node === 'string') return node;
    if (node.tag === 'img') return buildImage(node);
    const { tag, style, href, type } = node;
    const element = document.createElement(tag);
    if (style) element.style.cssText = style;
    if (href) Object.assign(element, { href, target: targetOf(href), rel: LINK_REL, part: 'link' });
    if (type) element.setAttribute('type', type);
    for (const child of buildRichText(node.children, buildImage)) element.append(child);
    return element;
  });
}
