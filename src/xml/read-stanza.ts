import { XmppError } from '../error.js';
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

function checkSize(bytes: number) {
  if (bytes > MAX_STANZA_BYTES)
    throw new XmppError('too-large', 'The stanza is larger than 8 MiB.');
}

/**
 * Reads any input into a tree of our own, in which no element has a prefix and `xmlns` stands
 * wherever the namespace changes.
 */
export function readStanza(input: StanzaInput): Element {
  const root = typeof input === 'string' ? parse(input) : input;
  let [size, count] = [0, 0];
  const counted = (text: string) => {
    checkSize((size += text.length));
    return text;
  };

  function rebuild(tag: Tag, outer: Scope, parentNamespace: string, depth: number): Element {
    if (depth > MAX_DEPTH) throw tooDeep();
    checkElements(++count, size);
    const [name, prefix] = counted(tag.name).split(':').reverse();
    const attrs: Record<string, string> = {};
    let scope = outer;
    for (const [key, value] of Object.entries(tag.attributes)) {
      if (value === undefined || value === null) continue;
      const text = counted(`${value as string}`);
      if (key.startsWith('xmlns')) {
        // Not a copy, since one element may declare thousands of prefixes for thousands of children.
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
      const view = viewOf(node);
      if (typeof view === 'string') element.t(counted(view));
      else if (view) element.cnode(rebuild(view, scope, namespace, depth + 1));
    }
    return element;
  }

  return rebuild(tagOf(root), inheritedScope(root as Element), '', 1);
}

function tagOf(input: unknown): Tag {
  const tag = viewOf(input);
  if (typeof tag === 'object') return tag;
  throw new XmppError('invalid', 'A stanza is XML text, an @xmpp/xml element or a DOM element.');
}

/** A stanza's root alone, to tell whose a stanza was that could not be read. */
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

/** A node as a tag or as text; undefined for a comment and the like. */
export function viewOf(node: unknown): Tag | string | undefined {
  if (typeof node === 'string' || typeof node === 'number') return `${node}`;
  if (typeof node !== 'object' || !node) return undefined;
  if (node instanceof ParsedElement) return node;
  if (node instanceof ParsedText) return node.text;
  if ('nodeType' in node) return viewOfDom(node as Node);
  const { name, attrs, children } = node as Partial<Element>;
  return name && attrs && children ? { name, attributes: attrs, children } : undefined;
}

function viewOfDom(node: Node): Tag | string | undefined {
  const [ELEMENT, TEXT, CDATA, DOCUMENT] = [1, 3, 4, 9];
  if (node.nodeType === TEXT || node.nodeType === CDATA) return node.nodeValue!;
  if (node.nodeType === DOCUMENT) return viewOf((node as Document).documentElement);
  if (node.nodeType !== ELEMENT) return undefined;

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
