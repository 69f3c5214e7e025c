// This reads only the part of CSS in which a browser cannot see other rules than we do.
import { type Declaration, isProperty } from './allowed.js';
import { notAllowed } from './limits.js';

const COMMENT_OR_LITERAL = /\/\*.*?(\*\/|$)|"[^"]*"?|'[^']*'?|url\([^)]*\)?/gis;
const CLOSED_LITERAL = /^(".*"|'.*'|url\(([^"'(]*|\s*"[^"]*"\s*|\s*'[^']*'\s*)\))$/i;
const STRING_OR_BRACKETS = /"[^"]*"|'[^']*'|\([^()[{};"']*\)/g;
const AT_RULE = /^\s*@(media|(-\w+-)?keyframes)\b[^;@"']*$/;
const PSEUDO_CLASS = /:(root|hover|active|focus|\w+-(child|of-type)(\([\w+-]+\))?)/g;

/** Throws on an escape, and on a string or a bracket that could hide the end of a rule. */
function withoutComments(css: string): string {
  const plain = css.replace(COMMENT_OR_LITERAL, (token) => {
    if (token.startsWith('/*')) return ' ';
    if (CLOSED_LITERAL.test(token) && !/[{};\n\r\f]|\/\*/.test(token)) return token;
    throw notAllowed('style', token);
  });
  const outsideBrackets = plain.replace(STRING_OR_BRACKETS, '').replace(STRING_OR_BRACKETS, '');
  if (plain.includes('\\') || /[()[]/.test(outsideBrackets)) throw notAllowed('style', css);
  return plain;
}

export function readDeclarations(css: string): Declaration[] {
  return (withoutComments(css).match(/[^;\s][^;]*/g) ?? []).map((text) => {
    const [name = '', ...value] = text.split(':').map((part) => part.trim());
    if (!isProperty(name.toLowerCase()) || /[{}]/.test(text)) throw notAllowed('style', text);
    return [name.toLowerCase(), value.join(':').replace(/!\s*important/i, '')];
  });
}

/** Returns what an element needs in order to match: `#id`, `.class`, its name or `*`. */
function keyOf(selector: string): string {
  const isKeyframe = /^(from|to|[\d.]+%)$/i.test(selector.trim());
  const plain = isKeyframe ? '*' : selector.replace(PSEUDO_CLASS, '*');
  if (/[^\w\s.#*>+\x80-\uffff-]/.test(plain)) throw notAllowed('selector', selector);
  const subject = plain.match(/[^ \t\n\r\f>+]+/g)?.at(-1) ?? '';
  return /[.#][^.#*]+/.exec(subject)?.[0] ?? (subject.split('*')[0]!.toLowerCase() || '*');
}

export function* readStyleSheet(css: string) {
  for (const block of withoutComments(css).split('}')) {
    if (!block.trim()) continue;
    const [body = '', selectors, ...atRules] = block.split('{').reverse();
    if (!selectors || !atRules.every((rule) => AT_RULE.test(rule))) throw notAllowed('rule', block);
    const values = readDeclarations(body);
    for (const selector of selectors.split(',')) yield { key: keyOf(selector), selector, values };
  }
}
