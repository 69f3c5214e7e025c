import type { Element as XmlElement } from '../../xml/element.js';
import { convert, type StanzaHead } from './relay.js';

export function headOf(stanza: Element): StanzaHead {
  const [id, type, to] = ['id', 'type', 'to'].map((name) => stanza.getAttribute(name));
  return { name: stanza.nodeName, id, type, to };
}

/** Converts a stanza to DOM as Strophe builds it: no namespace, and `xmlns` as an attribute. */
export function toDom(stanza: XmlElement): Element {
  const owner = document.implementation.createDocument(null, null);
  return convert<Element>(stanza, (name, attributes, children) => {
    const element = owner.createElement(name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    for (const node of children) {
      element.appendChild(typeof node === 'string' ? owner.createTextNode(node) : node);
    }
    return element;
  });
}

/** Copies a stanza into an existing element, for a host that keeps a reference to that element. */
export function overwrite(target: Element, stanza: XmlElement) {
  const { attributes, childNodes } = toDom(stanza);
  for (const { name, value } of Array.from(attributes)) target.setAttribute(name, value);
  while (target.firstChild) target.removeChild(target.firstChild);
  for (const node of Array.from(childNodes)) target.appendChild(node);
}
