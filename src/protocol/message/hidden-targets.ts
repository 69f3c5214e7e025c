import { hiddenTarget } from './link-target.js';
import { isBlock, isImage, type RichElement, type RichNode, textOf } from './nodes.js';

/** How far the word around a link is followed. */
const REACH = 100;

/** The real target of each link that reads as another. An address may be spread over several links. */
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
      .slice(Math.max(0, start - REACH), start)
      .split(/\s/)
      .at(-1)!;
    const after = text.slice(end, end + REACH).split(/\s/)[0]!;
    const own = text.slice(start, end);
    const target = hiddenTarget(own, link.href!) ?? hiddenTarget(before + own + after, link.href!);
    if (target) targets.set(link, target);
  }
  return targets;
}
