import { quote } from '../../error.js';
import { unbounded } from './budget.js';
import { checkProperty, type Declaration } from './properties.js';

// Only a small part of CSS is read: the part in which a browser cannot see other rules than we do.

export interface Rule {
  /** An element that the rule styles has one of these: `#id`, `.class`, its name, or `*`. */
  keys: string[];
  selector: string;
  declarations: Declaration[];
}

/** The key of what is in `@keyframes`, which any animated element may get. */
export const KEYFRAMES = '@keyframes';

const COMMENT_OR_LITERAL = /\/\*.*?(?:\*\/|$)|"[^"]*"?|'[^']*'?|url\([^)]*\)?/gis;
const PLAIN_LITERAL = /^("[^"]*"|'[^']*'|url\((?:[^"'(]*|\s*"[^"]*"\s*|\s*'[^']*'\s*)\))$/i;
const PSEUDO_CLASS =
  /:(root|hover|active|focus|(first|last)-(child|of-type)|nth-(child|of-type)\([\w+-]+\))/g;

function withoutComments(css: string): string {
  if (css.includes('\\')) throw unbounded('an escape in a style');
  return css.replace(COMMENT_OR_LITERAL, (token) => {
    if (token.startsWith('/*')) return ' ';
    if (PLAIN_LITERAL.test(token) && !/[{};\n\r\f]|\/\*/.test(token)) return token;
    throw unbounded(`the style ${quote(token)}`);
  });
}

/** An open bracket would hide the end of its rule from a browser. */
function isBalanced(text: string) {
  let depth = 0;
  for (const [mark] of text.matchAll(/"[^"]*"|'[^']*'|[()[{}]/g)) {
    if (mark === '(') depth++;
    else if (mark.length === 1 && (mark !== ')' || --depth < 0)) return false;
  }
  return depth === 0;
}

export function readDeclarations(css: string): Declaration[] {
  return withoutComments(css)
    .split(';')
    .flatMap((text) => {
      if (!isBalanced(text)) throw unbounded(`the style ${quote(text)}`);
      const colon = text.indexOf(':');
      if (colon < 0) return [];
      const value = text.slice(colon + 1).replace(/!\s*important/i, '');
      const declaration: Declaration = [text.slice(0, colon).trim().toLowerCase(), value.trim()];
      checkProperty(declaration);
      return [declaration];
    });
}

function keysOf(selector: string): string[] {
  const plain = selector.replace(PSEUDO_CLASS, '*');
  if (/[^\w\s.#*>+\x80-\uffff-]/.test(plain)) throw unbounded(`the selector ${quote(selector)}`);
  const subject = plain.split(/[ \t\n\r\f>+]/).at(-1)!;
  return subject.match(/[.#][^.#*]+/g) ?? [subject.split('*')[0]!.toLowerCase() || '*'];
}

export function readStyleSheet(css: string): Rule[] {
  const rules: Rule[] = [];
  const open: string[] = [];
  for (const [, text = '', mark] of withoutComments(css).matchAll(/([^{}]*)([{}]|$)/g)) {
    const inner = open.at(-1);
    const holdsRules = inner === undefined || inner.startsWith('@');
    const trimmed = text.trim();
    if (mark === '{') {
      const isGroup = /^@(media|(-\w+-)?keyframes)\b[\w\s:,.()-]*$/.test(trimmed);
      const isKnown = isGroup ? isBalanced(trimmed) : !/[@;"']/.test(trimmed);
      if (!holdsRules || !isKnown || open.length > 3) throw unbounded(`the rule ${quote(trimmed)}`);
      open.push(trimmed);
      continue;
    }
    open.pop();
    if (holdsRules) {
      if (trimmed) throw unbounded(`the rule ${quote(trimmed)}`);
      continue;
    }
    const declarations = readDeclarations(text);
    if (open.some((group) => /^@[\w-]*keyframes/.test(group))) {
      if (/[^\w\s%.,]/.test(inner)) throw unbounded(`the keyframe ${quote(inner)}`);
      rules.push({ keys: [KEYFRAMES], selector: '', declarations });
    } else {
      for (const selector of inner.split(',').map((each) => each.trim())) {
        rules.push({ keys: keysOf(selector), selector, declarations });
      }
    }
  }
  return rules;
}
