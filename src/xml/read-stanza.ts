import { tooLarge, XmppError } from '../error.js';
import { Element } from './element.js';
import { checkElements, MAX_DEPTH, ParsedElement, ParsedText, parseXml, tooDeep } from './parse.js';

/** XML as text, as an @xmpp/xml element (from any copy of that package) or as a DOM element. */
export type StanzaInput = string | Element | globalThis.Element;

/** Namespaces by the attribute that declares them: `xmlns` or `xmlns:prefix`. */
type Scope = Record<string, string | undefined>;

/** What a parsed, an @xmpp/xml and a DOM element have in common. */
interface Tag {
  name: string;
  attributes: Record<string, unknown>;
  children: unknown[];
}

const MAX_STANZA_BYTES = 8 * 1024 * 1024;
/** Node.js has no global `Node` to take these from. */
const NodeType = { element: 1, text: 3, cdata: 4, document: 9 };

function checkSize(bytes: number) {
  if (bytes > MAX_STANZA_BYTES) throw tooLarge('The stanza is larger than 8 MiB.');
}

/**
 * Reads any input into a tree of our own, in which no element has a prefix and `xmlns` stands
 * wherever the namespace changes.
 */
export function readStanza(input: StanzaInput): Element {
  const root = typeof input === 'string' ? parse(input) : input;
  let [size, count] = [0, 0];
  const countSize = (text: string) => {
    checkSize((size += text.length));
    return text;
  };

  function rebuild(tag: Tag, outer: Scope, parentNamespace: string, depth: number): Element {
    if (depth > MAX_DEPTH) throw tooDeep();
    checkElements(++count, size);
    const [name, prefix] = countSize(tag.name).split(':').reverse();
    const attrs: Record<string, string> = {};
    let scope = outer;
    for (const [key, value] of Object.entries(tag.attributes)) {
      if (value === undefined || value === null) continue;
      const text = countSize(`${value as string}`);
      if (key.startsWith('xmlns')) {
        // The scope is inherited, because copying thousands of prefixes for each child is slow.
        if (scope === outer) scope = Object.create(outer) as Scope;
        scope[key] = text;
      }
      if (key !== 'xmlns') attrs[key] = text;
    }
    const namespace = prefix ? scope[`xmlns:${prefix}`] : (scope.xmlns ?? '');
    if (namespace === undefined) {
      throw new XmppError('invalid', `The prefix of <${tag.name}> is not bound to a namespace.`);
    }
    const element = new Element(name!);
    element.attrs = namespace === parentNamespace ? attrs : { xmlns: namespace, ...attrs };
    for (const node of tag.children) {
      const content = readNode(node);
      if (typeof content === 'string') element.t(countSize(content));
      else if (content) element.cnode(rebuild(content, scope, namespace, depth + 1));
    }
    return element;
  }

  return rebuild(tagOf(root), inheritedScope(root as Element), '', 1);
}

function tagOf(input: unknown): Tag {
  const tag = readNode(input);
  if (typeof tag === 'object') return tag;
  throw new XmppError('invalid', 'A stanza is XML text, an @xmpp/xml element or a DOM element.');
}

/** Reads only the root of an unreadable stanza, to find the request that it answers. */
export function readEnvelope(input: StanzaInput): Element {
  if (typeof input === 'string') return readStanza(`${/<[^?!>][^>]*/.exec(input)?.[0]}/>`);
  const tag = tagOf(input);
  return new Element(tag.name, tag.attributes);
}

function parse(text: string): ParsedElement {
  checkSize(text.length);
  // A character takes up to three bytes, and counting them is not worth it for a small stanza.
  if (text.length > MAX_STANZA_BYTES / 3) checkSize(new TextEncoder().encode(text).length);
  return parseXml(text);
}

/** Returns a node as a tag or as text, or undefined for a comment and the like. */
export function readNode(node: unknown): Tag | string | undefined {
  if (typeof node === 'string' || typeof node === 'number') return `${node}`;
  if (typeof node !== 'object' || !node) return undefined;
  if (node instanceof ParsedElement) return node;
  if (node instanceof ParsedText) return node.text;
  if ('nodeType' in node) return readDomNode(node as Node);
  const { name, attrs, children } = node as Partial<Element>;
  return name && attrs && children ? { name, attributes: attrs, children } : undefined;
}

function readDomNode(node: Node): Tag | string | undefined {
  if (node.nodeType === NodeType.text || node.nodeType === NodeType.cdata) return node.nodeValue!;
  if (node.nodeType === NodeType.document) return readNode((node as Document).documentElement);
  if (node.nodeType !== NodeType.element) return undefined;

  const { nodeName, prefix, namespaceURI, attributes, childNodes } = node as globalThis.Element;
  const all = Object.fromEntries(Array.from(attributes, ({ name, value }) => [name, value]));
  // Strophe builds elements with no namespace and gives them an `xmlns` attribute.
  if (namespaceURI) all[prefix ? `xmlns:${prefix}` : 'xmlns'] ??= namespaceURI;
  return { name: nodeName, attributes: all, children: Array.from(childNodes) };
}

/** An @xmpp/xml stanza leaves its declarations on the stream's root. */
function inheritedScope({ parent }: Element): Scope {
  return parent?.attrs ? { ...inheritedScope(parent), ...parent.attrs } : {};
}
