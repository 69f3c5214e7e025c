import { isImage, type RichNode } from './nodes.js';

/** Puts a name in place of the `/me` with which a text begins (XEP-0245). False if it has none. */
export function nameActor(
  nodes: RichNode[],
  nameOf: () => string | undefined,
  isPlain: boolean,
): boolean {
  // In rich text, leading space is only indentation.
  const shown = (text: string) => (isPlain ? text : text.trimStart());
  const index = nodes.findIndex((node) => typeof node !== 'string' || shown(node));
  const first = nodes[index];
  if (first === undefined || isImage(first)) return false;
  if (typeof first !== 'string')
    return !/^(pre|code|blockquote)$/.test(first.tag) && nameActor(first.children, nameOf, isPlain);
  const text = shown(first);
  const name = text.startsWith('/me ') && nameOf();
  if (!name) return false;
  nodes.splice(index, 1, { tag: 'bdi', className: 'sender', children: [name] }, text.slice(3));
  return true;
}
