import { XmppError } from '../error.js';
import { Element, NOT_XML } from './element.js';

// The parser of @xmpp/xml loses text after a comment and accepts truncated input. DOMParser is
// missing in Node and throws under Trusted Types. A strict library would be a sixth of our size.

const NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_.:\\xb7-]*';
const OPEN = new RegExp(`<(${NAME})`, 'uy');
const ATTRIBUTE = new RegExp(`\\s+(${NAME})\\s*=\\s*(?:"([^<"]*)"|'([^<']*)')`, 'uy');
const OPEN_END = /\s*(\/?)>/y;
const CLOSE = /<\/([^\s>]+)\s*>/y;
const TEXT = /[^<]+/y;
const CDATA = /<!\[CDATA\[(.*?)\]\]>/sy;
const IGNORED = /<!--.*?-->|<\?.*?\?>/sy;

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

function resolve(reference: string): string | undefined {
  const [, hex, decimal] = /^#(?:x([\da-fA-F]+)|(\d+))$/.exec(reference) ?? [];
  const code = hex ? parseInt(hex, 16) : Number(decimal);
  return code <= 0x10ffff
    ? String.fromCodePoint(code).replace(NOT_XML, '')
    : ENTITIES.get(reference);
}

/** Parses one well-formed document with no DOCTYPE, leaving prefixes as they are. */
export function parseXml(input: string, checkDepth: (depth: number) => void): Element {
  const text = input.replace(/\r\n?/g, '\n');
  let at = 0;

  const fail = (why: string, where = at): never => {
    const lines = text.slice(0, where).split('\n');
    const place = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
    throw new XmppError('invalid', `Ill-formed XML at ${place}: ${why}.`);
  };
  const take = (token: RegExp) => {
    token.lastIndex = at;
    const match = token.exec(text);
    if (match) at = token.lastIndex;
    return match;
  };
  const unescape = (raw: string, start: number) =>
    raw.replace(
      /&(?:([#\w]+);)?/g,
      (_, reference = '', offset: number) =>
        resolve(reference as string) || fail('a bare "&", or an unknown entity', start + offset),
    );

  const illegal = text.search(NOT_XML);
  if (illegal >= 0) fail('a character that XML does not allow', illegal);

  const open: Element[] = [];
  let root: Element | undefined;
  while (at < text.length) {
    const [start, parent] = [at, open.at(-1)];
    let match;
    if ((match = take(TEXT))) {
      if (parent) parent.t(unescape(match[0], start));
      else if (match[0].trim()) fail('text outside the root element', start);
    } else if ((match = take(OPEN))) {
      if (root && !parent) fail('a second root element', start);
      checkDepth(open.length + 1);
      const element = new Element(match[1]!);
      while ((match = take(ATTRIBUTE))) {
        const [name, value] = [match[1]!, match[2] ?? match[3]!];
        if (Object.hasOwn(element.attrs, name)) fail(`the attribute ${name} is repeated`);
        element.attrs[name] = unescape(value.replace(/[\t\n]/g, ' '), at - 1 - value.length);
      }
      const end = take(OPEN_END) ?? fail(`the tag <${element.name}> is broken or cut off`);
      root ??= element;
      parent?.cnode(element);
      if (!end[1]) open.push(element);
    } else if ((match = take(CLOSE))) {
      if (open.pop()?.name !== match[1]) fail('an end tag that does not match', start);
    } else if (parent && (match = take(CDATA))) {
      parent.t(match[1]!);
    } else if (!take(IGNORED)) {
      fail(
        take(/<!DOCTYPE/iy) ? 'XMPP allows no DOCTYPE' : 'markup that is broken or cut off',
        start,
      );
    }
  }
  if (open.length) fail(`the text ends before </${open.at(-1)!.name}>`);
  return root ?? fail('there is no element');
}
