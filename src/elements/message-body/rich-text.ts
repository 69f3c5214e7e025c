import type { RichImage, RichNode } from '../../protocol/message-body.js';
import { LINK_REL, targetOf } from '../shared/links.js';

/** Builds the DOM for XHTML-IM that has been through the allow-list. */
export function buildRichText(
  nodes: RichNode[],
  buildImage: (image: RichImage) => Node | string,
): DocumentFragment {
  const fragment = document.createDocumentFragment();
  for (const node of nodes) {
    if (typeof node === 'string') {
      fragment.append(node);
    } else if (node.tag === 'img') {
      fragment.append(buildImage(node));
    } else {
      const { tag, style, href, type } = node;
      const element = document.createElement(tag);
      if (style) element.style.cssText = style;
      if (href)
        Object.assign(element, { href, target: targetOf(href), rel: LINK_REL, part: 'link' });
      if (type) element.setAttribute('type', type);
      element.append(buildRichText(node.children, buildImage));
      fragment.append(element);
    }
  }
  return fragment;
}
