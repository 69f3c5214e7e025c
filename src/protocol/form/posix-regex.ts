import { optional } from '../../error.js';

// A pattern comes from a stranger, and RegExp can be made to backtrack for years. So RegExp gets
// one character at a time, and all the ways through the pattern are followed side by side.

/** From the places where a part of the pattern may start, to those where it can end. */
type Step = (starts: number[]) => number[];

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

const COUNTS: Record<string, string> = { '*': '{0,}', '+': '{1,}', '?': '{0,1}' };
const TOKEN = /\[\^?\]?(\\.|[^\]\\])*\]|(\\[pPu])?\{[\w,]+\}|\\?./gsu;
const MAX_WORK = 1e7;

function match(pattern: string, value: string): boolean {
  const tokens: string[] =
    pattern
      .replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES[name] ?? whole)
      // With the `u` flag, a needless escape is an error.
      .replace(/\\(\W)/g, (_, sign: string) => `\\u{${sign.charCodeAt(0).toString(16)}}`)
      .match(TOKEN) ?? [];
  let work = 0;

  function single(token: string): Step {
    const sign = new RegExp(token.replace(/^(\[\^?)?\]/, '$1\\]'), 'suy');
    return (starts) =>
      starts.flatMap((start) => {
        sign.lastIndex = start;
        return sign.test(value) ? sign.lastIndex : [];
      });
  }

  function repeat(step: Step, min: number, max: number): Step {
    return (places) => {
      const ends = new Set<number>();
      for (let count = 0; places.length && count <= max; count++) {
        if ((work += places.length * pattern.length) > MAX_WORK) throw new RangeError();
        if (count >= min) places = places.filter((end) => !ends.has(end) && ends.add(end));
        places = step(places);
      }
      return [...ends];
    };
  }

  function group(closer?: string): Step {
    const branches: Step[][] = [[]];
    for (let token; (token = tokens.shift()!) !== closer;) {
      const branch = branches.at(-1)!;
      const [, min, comma, max] = /^\{(\d+)(,?)(\d*)\}/.exec(COUNTS[token] ?? token) ?? [];
      if (token === '|') branches.push([]);
      else if (min) branch.push(repeat(branch.pop()!, +min, comma ? +(max || Infinity) : +min));
      else branch.push(token === '(' ? group(')') : single(token));
    }
    return (starts) => [
      ...new Set(branches.flatMap((steps) => steps.reduce((at, step) => step(at), starts))),
    ];
  }

  return group()([0]).includes(value.length);
}

/** Whether a whole value matches. A pattern that is unreadable or too costly is left to the server. */
export const matchesPosix = (pattern: string, value: string) =>
  pattern.length > 1000 || (optional(() => match(pattern, value)) ?? true);
