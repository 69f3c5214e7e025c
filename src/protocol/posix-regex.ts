import { optional } from './error.js';

const CLASSES: Record<string, string> = {
  alpha: '\\p{L}',
  digit: '0-9',
  alnum: '\\p{L}0-9',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  space: '\\s',
  blank: ' \\t',
  punct: '\\p{P}\\p{S}',
  xdigit: '0-9A-Fa-f',
  cntrl: '\\p{Cc}',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
  print: '\\P{Cc}',
};

/** Roughly, the most steps that a pattern from a stranger may cost. */
const MAX_STEPS = 1e8;

/** An upper estimate of how long a backtracking engine can take. */
function stepsFor(pattern: string, length: number): number {
  const bare = pattern.replace(/\\.|\[(?:\[:\w+:\]|[^\]])*\]/g, 'x');
  const repeats = bare.match(/[*+]|\{\d*,\d*\}/g)?.length ?? 0;
  const choices = bare.match(/[?|]/g)?.length ?? 0;
  const firstChoice = bare.search(/[*+?|,]/);
  const repeatsAChoice = firstChoice >= 0 && /\)([*+]|\{)/.test(bare.slice(firstChoice));
  if (repeatsAChoice) return (1 + repeats + choices) ** length;
  const optionals = bare.match(/\?|\|[^()|]*\)/g)?.length ?? 0;
  return (length + 1) ** repeats * 2 ** optionals;
}

/** Whether a whole value matches. A pattern that is unreadable or too costly is left to the server. */
export function matchesPosix(pattern: string, value: string): boolean {
  if (pattern.length > 1000 || stepsFor(pattern, value.length) > MAX_STEPS) return true;
  const source = pattern
    .replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES[name] ?? whole)
    // With the `u` flag, a needless escape is an error.
    .replace(/\\(\W)/g, (_, sign: string) => `\\u{${sign.charCodeAt(0).toString(16)}}`);
  return optional(() => new RegExp(`^(?:${source})$`, 'u').test(value)) ?? true;
}
