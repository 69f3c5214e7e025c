import { isImage, type RichNode } from './nodes.js';

/** Puts a name in place of the `/me` with which a text begins (XEP-0245). False if it has none. */
export function nameActor(nodes: RichNode[], nameOf: () => string | undefined): boolean {
  const index = nodes.findIndex((node) => node !== '');
  const first = nodes[index];
  if (first === undefined || isImage(first)) return false;
  if (typeof first !== 'string')
    return !/^(pre|code|blockquote)$/.test(first.tag) && nameActor(first.children, nameOf);
  const name = first.startsWith('/me ') && nameOf();
  if (!name) return false;
  nodes.splice(index, 1, { tag: 'bdi', className: 'sender', children: [name] }, first.slice(3));
  return true;
}
