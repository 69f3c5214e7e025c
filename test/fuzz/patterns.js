import fc from 'fast-check';
import { patternMatcher } from '../../src/protocol/form/posix-regex.js';

/** Patterns that POSIX and RegExp read alike, too small for backtracking to matter. */
const { safe } = fc.letrec((tie) => ({
  safe: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', '.', '[^a]', '[a-b]', '\\.', '\\d', '😀', '[😀.]', '^', '$', ''),
    fc.tuple(tie('safe'), fc.constantFrom('', '|'), tie('safe')).map((parts) => parts.join('')),
    fc
      .tuple(tie('safe'), fc.constantFrom('*', '+', '?', '{0}', '{2}', '{1,2}', '{2,}', ''))
      .map(([inner, times]) => `(${inner})${times}`),
  ),
}));

const piece = fc.constantFrom(
  ...'ab.^$|()[]{}*+?\\,-:0😀',
  ...['()', '(a|)', '(.*)', '{9999999}', '{0,9999999}', '{2,1}', '[^', '\\p{L}', '\\u{61}', '\\1'],
  ...['[:graph:]', '[[:alpha:]]', '[[:constructor:]]', '__proto__'],
);

/** A short text many times over reaches the limits, which a random long one would not. */
const repeated = (unit, most) =>
  fc
    .tuple(fc.string({ unit, maxLength: 12 }), fc.integer({ min: 1, max: most }))
    .map(([text, times]) => text.repeat(times));

const letter = fc.constantFrom(...'ab.1\n😀');

export const targets = {
  patterns: {
    arbitrary: fc.oneof(
      fc.record({
        pattern: safe,
        value: fc.string({ unit: letter, maxLength: 5 }),
        isSafe: fc.constant(true),
      }),
      fc.record({
        pattern: fc.oneof(repeated(piece, 1), repeated(piece, 200), fc.string({ unit: 'binary' })),
        value: repeated(letter, 10_000),
      }),
    ),
    run({ pattern, value, isSafe }) {
      const matches = patternMatcher()(pattern, value);
      if (isSafe && matches !== new RegExp(`^(${pattern})$`, 'su').test(value))
        throw new Error(`RegExp disagrees on ${JSON.stringify({ pattern, value })}.`);
    },
  },
};
