import { hiddenTarget } from './link-target.js';
import { isBlock, isImage, type RichElement, type RichNode, textOf } from './nodes.js';

/** How much of the word on each side of a link is read together with the link's text. */
const MAX_CONTEXT_LENGTH = 100;

/**
 * Maps each link whose text names another address to its real target. The text around a link counts
 * too, because an address may be spread over several links.
 */
export function hiddenTargets(nodes: RichNode[]): Map<RichElement, string> {
  let text = '';
  const links: [link: RichElement, start: number, end: number][] = [];
  function visit(node: RichNode) {
    if (typeof node === 'string' || isImage(node)) return void (text += textOf(node));
    const gap = isBlock(node) ? '\n' : '';
    const start = (text += gap).length;
    node.children.forEach(visit);
    if (node.href) links.push([node, start, text.length]);
    text += gap;
  }
  nodes.forEach(visit);

  const targets = new Map<RichElement, string>();
  for (const [link, start, end] of links) {
    const before = text
      .slice(Math.max(0, start - MAX_CONTEXT_LENGTH), start)
      .split(/\s/)
      .at(-1)!;
    const after = text.slice(end, end + MAX_CONTEXT_LENGTH).split(/\s/)[0]!;
    const label = text.slice(start, end);
    const target =
      hiddenTarget(label, link.href!) ?? hiddenTarget(before + label + after, link.href!);
    if (target) targets.set(link, target);
  }
  return targets;
}
