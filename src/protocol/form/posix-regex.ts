import { optional, unlessThrows, XmppError } from '../../error.js';

// A pattern comes from a stranger, and RegExp can be made to backtrack for years. So RegExp gets
// one character at a time, and all the ways through the pattern are followed side by side.

/** From the places where a part of the pattern may start, to those where it can end. */
type Step = (starts: number[], value: string) => number[];

const CLASSES = new Map(
  Object.entries({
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
  }),
);

const COUNTS = new Map(Object.entries({ '*': '{0,}', '+': '{1,}', '?': '{0,1}' }));
const TOKEN = /\[\^?\]?(\\.|[^\]\\])*\]|(\\[pPu])?\{[\w,]+\}|\\?./gsu;

const MAX_LENGTH = 1000;
/** In steps, of which one tries one place in a value. */
const BUDGET = 300_000;
/** What else takes time, in steps. RegExp builds a table for each Unicode property that it meets. */
const COST = { call: 4, patternCharacter: 20, unicodeProperty: 2000 };

function compile(pattern: string, spend: (steps: number) => void): Step {
  spend(pattern.length * COST.patternCharacter);
  const tokens: string[] =
    pattern
      .replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES.get(name) ?? whole)
      // With the `u` flag, a needless escape is an error.
      .replace(/\\(\W)/gu, (_, sign: string) => `\\u{${sign.codePointAt(0)!.toString(16)}}`)
      .match(TOKEN) ?? [];

  const paid =
    (step: Step): Step =>
    (starts, value) => {
      spend(COST.call + starts.length);
      return step(starts, value);
    };

  function single(token: string): Step {
    spend((token.split(/\\p/i).length - 1) * COST.unicodeProperty);
    const sign = new RegExp(token.replace(/^(\[\^?)?\]/, '$1\\]'), 'suy');
    return paid((starts, value) =>
      starts.flatMap((start) => {
        sign.lastIndex = start;
        return sign.test(value) ? sign.lastIndex : [];
      }),
    );
  }

  function repeat(step: Step | undefined, min: number, max: number): Step {
    if (!step || min > max) throw new SyntaxError();
    return paid((places, value) => {
      const ends = new Set<number>();
      for (let count = 0; places.length && count <= max; count++) {
        if (count >= min) places = places.filter((end) => !ends.has(end) && ends.add(end));
        places = step(places, value);
      }
      return [...ends];
    });
  }

  const sequence = (steps: Step[]) =>
    paid((starts, value) => steps.reduce((places, step) => step(places, value), starts));

  function group(closer?: string): Step {
    const branches: Step[][] = [[]];
    for (let token; (token = tokens.shift()) !== closer;) {
      if (token === undefined) throw new SyntaxError();
      const branch = branches.at(-1)!;
      const [, min, comma, max] = /^\{(\d+)(,?)(\d*)\}/.exec(COUNTS.get(token) ?? token) ?? [];
      if (token === '|') branches.push([]);
      else if (min) branch.push(repeat(branch.pop(), +min, comma ? +(max || Infinity) : +min));
      else branch.push(token === '(' ? group(')') : single(token));
    }
    const ways = branches.map(sequence);
    return paid((starts, value) => [...new Set(ways.flatMap((way) => way(starts, value)))]);
  }

  return group();
}

/** Whether a whole value matches a pattern. */
export type Matcher = (pattern: string, value: string) => boolean;

/**
 * A matcher with one budget for all that it is asked. An unreadable pattern matches, and so does
 * any once the budget is spent: those are left to the server.
 */
export function patternMatcher(): Matcher {
  const compiled = new Map<string, Step | undefined>();
  let left = BUDGET;
  const spend = (steps: number) => {
    if ((left -= steps) < 0) throw new XmppError('too-large', 'The patterns take too long.');
  };
  return (pattern, value) => {
    if (left < 0 || pattern.length > MAX_LENGTH) return true;
    if (!compiled.has(pattern))
      compiled.set(
        pattern,
        optional(() => unlessThrows(SyntaxError, () => compile(pattern, spend))),
      );
    return optional(() => compiled.get(pattern)?.([0], value).includes(value.length)) ?? true;
  };
}
