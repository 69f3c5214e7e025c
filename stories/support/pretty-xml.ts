import type { Element } from '@xmpp/xml';

/** Shortens the base64 in XML text, so that the rest can be read. */
export const elide = (text: string) =>
  text.replace(/(?<=>)\s*([\w+/]{12})[\w+/=\s]{80,}(?=<)/g, '$1…');

/** Formats an element with a line for each child. Mixed content stays as it is. */
export function prettyXml(element: Element, indent = ''): string {
  const children = element.getChildElements();
  const text = element.toString();
  if (!children.length || element.getText().trim()) return indent + text;
  return [
    indent + text.slice(0, text.indexOf('>') + 1),
    ...children.map((child) => prettyXml(child, `${indent}  `)),
    `${indent}</${element.name}>`,
  ].join('\n');
}
