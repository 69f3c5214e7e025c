import { optional, tooLarge, unlessThrows } from '../../error.js';

// A pattern comes from a stranger, and RegExp can be made to backtrack for years. So RegExp only
// matches single characters here, and all paths through the pattern are followed at once.

/** A part of a pattern. It maps the positions where it may start to those where it can end. */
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

const QUANTIFIERS = new Map(Object.entries({ '*': '{0,}', '+': '{1,}', '?': '{0,1}' }));
const TOKEN = /\[\^?\]?(\\.|[^\]\\])*\]|(\\[pPu])?\{[\w,]+\}|\\?./gsu;

const MAX_PATTERN_LENGTH = 1000;
/** One step is one try at one position in a value. */
const BUDGET_STEPS = 300_000;
/** The cost of other work. RegExp builds a table for each Unicode property that it meets. */
const COST_STEPS = { call: 4, patternCharacter: 20, unicodeProperty: 2000 };

function compile(pattern: string, spend: (steps: number) => void): Step {
  spend(pattern.length * COST_STEPS.patternCharacter);
  const tokens: string[] =
    pattern
      .replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES.get(name) ?? whole)
      // With the `u` flag, a needless escape is an error.
      .replace(/\\(\W)/gu, (_, char: string) => `\\u{${char.codePointAt(0)!.toString(16)}}`)
      .match(TOKEN) ?? [];

  const metered =
    (step: Step): Step =>
    (starts, value) => {
      spend(COST_STEPS.call + starts.length);
      return step(starts, value);
    };

  function atom(token: string): Step {
    spend((token.split(/\\p/i).length - 1) * COST_STEPS.unicodeProperty);
    const regex = new RegExp(token.replace(/^(\[\^?)?\]/, '$1\\]'), 'suy');
    return metered((starts, value) =>
      starts.flatMap((start) => {
        regex.lastIndex = start;
        return regex.test(value) ? regex.lastIndex : [];
      }),
    );
  }

  function repeat(step: Step | undefined, min: number, max: number): Step {
    if (!step || min > max) throw new SyntaxError();
    return metered((positions, value) => {
      const ends = new Set<number>();
      for (let count = 0; positions.length && count <= max; count++) {
        if (count >= min) positions = positions.filter((end) => !ends.has(end) && ends.add(end));
        positions = step(positions, value);
      }
      return [...ends];
    });
  }

  const sequence = (steps: Step[]) =>
    metered((starts, value) => steps.reduce((positions, step) => step(positions, value), starts));

  function group(closer?: string): Step {
    const branches: Step[][] = [[]];
    for (let token; (token = tokens.shift()) !== closer;) {
      if (token === undefined) throw new SyntaxError();
      const branch = branches.at(-1)!;
      const [, min, comma, max] = /^\{(\d+)(,?)(\d*)\}/.exec(QUANTIFIERS.get(token) ?? token) ?? [];
      if (token === '|') branches.push([]);
      else if (min) branch.push(repeat(branch.pop(), +min, comma ? +(max || Infinity) : +min));
      else branch.push(token === '(' ? group(')') : atom(token));
    }
    const alternatives = branches.map(sequence);
    return metered((starts, value) => [
      ...new Set(alternatives.flatMap((way) => way(starts, value))),
    ]);
  }

  return group();
}

/** Whether a whole value matches a pattern. */
export type Matcher = (pattern: string, value: string) => boolean;

/**
 * Creates a matcher whose calls share one budget. An invalid pattern matches everything, and so
 * does any pattern once the budget is spent, which leaves the check to the server.
 */
export function patternMatcher(): Matcher {
  const compiled = new Map<string, Step | undefined>();
  let stepsLeft = BUDGET_STEPS;
  const spend = (steps: number) => {
    if ((stepsLeft -= steps) < 0) throw tooLarge('The patterns take too long.');
  };
  const tryCompile = (pattern: string) =>
    optional(() => unlessThrows(SyntaxError, () => compile(pattern, spend)));
  return (pattern, value) => {
    if (stepsLeft < 0 || pattern.length > MAX_PATTERN_LENGTH) return true;
    if (!compiled.has(pattern)) compiled.set(pattern, tryCompile(pattern));
    return optional(() => compiled.get(pattern)?.([0], value).includes(value.length)) ?? true;
  };
}
