import { Element as XmppElement } from '@xmpp/xml';
import type LtxElement from 'ltx/lib/Element.js';

// The types are those of ltx, because @xmpp/xml's would declare a global JSX namespace in the host's app.
export const Element: typeof LtxElement = XmppElement;
export type Element = LtxElement;

// The helpers below read the output of `readStanza`, where no element name has a prefix.

export const attr = (element: Element | undefined, name: string) =>
  element?.attrs[name] as string | undefined;

export const namespaceOf = (element: Element | null | undefined): string =>
  element ? (attr(element, 'xmlns') ?? namespaceOf(element.parent)) : '';

export const is = (element: Element, name: string, xmlns: string) =>
  element.name === name && namespaceOf(element) === xmlns;

export const elements = (parent: Element | undefined) =>
  parent?.children.filter((node) => typeof node !== 'string') ?? [];

/** The children of that name, by default in the parent's own namespace. */
export const children = (parent: Element | undefined, name: string, xmlns = namespaceOf(parent)) =>
  elements(parent).filter((element) => is(element, name, xmlns));

export const child = (parent: Element | undefined, name: string, xmlns?: string) =>
  children(parent, name, xmlns).at(0);

export const childText = (parent: Element | undefined, name: string, xmlns?: string) =>
  child(parent, name, xmlns)?.getText();

export const rootOf = (element: Element): Element =>
  element.parent ? rootOf(element.parent) : element;

/** Returns the element itself if it has that name, and else its child of that name. */
export const payload = (element: Element, name: string, xmlns: string) =>
  is(element, name, xmlns) ? element : child(element, name, xmlns);

/** Finds every element that matches, from the root down, but not inside those that `skip` picks. */
export function findAll(
  root: Element,
  matches: (element: Element) => boolean,
  skip?: (element: Element) => boolean,
): Element[] {
  const found: Element[] = [];
  const visit = (element: Element) => {
    if (matches(element)) found.push(element);
    if (!skip?.(element)) elements(element).forEach(visit);
  };
  visit(root);
  return found;
}

/** Returns a deep copy with no parent, and without the children in `omit`. */
export function copy(element: Element, omit: Element[] = []): Element {
  const clone = new Element(element.name, { ...element.attrs });
  const omitted = new Set(omit);
  for (const node of element.children) {
    if (typeof node === 'string') clone.t(node);
    else if (!omitted.has(node)) clone.cnode(copy(node));
  }
  return clone;
}
