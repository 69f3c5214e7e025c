import assert from 'node:assert/strict';
import fc from 'fast-check';
import { safeStyle } from '../../src/protocol/message/xhtml-style.js';

const pick = (list) => fc.constantFrom(...list.split('|'));

const property = pick(
  'color|background-color|background|font-family|font-size|font-weight|margin-left|text-decoration|text-align|position|--x|c\\6flor| COLOR ',
);
const piece = fc.oneof(
  pick(
    `red|#f00|rgb(|)|(|1|9999|.5|px|em|%|-|,| |'|"|\\|/*|*/|url(|var(--x)|!important|;|:|{|}|underline|\n|larger`,
  ),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const repeated = fc
  .tuple(piece, fc.constantFrom(1, 1, 1, 1, 30, 3000))
  .map(([text, times]) => text.repeat(times));
const declaration = fc
  .tuple(property, fc.array(repeated, { maxLength: 5 }))
  .map(([name, value]) => `${name}:${value.join('')}`);

export const targets = {
  styles: {
    arbitrary: fc.array(declaration, { maxLength: 4 }).map((all) => all.join(';')),
    run(style) {
      for (const kept of safeStyle(style).split('; ').filter(Boolean)) {
        assert.match(kept, /^((background-)?color|margin-(left|right)|font-\w+|text-\w+): /);
        const unquoted = kept.replace(/'[^'\\\n]*'|"[^"\\\n]*"/g, '');
        assert.doesNotMatch(unquoted, /[\\{}!;'"]|\/\*|(?<!rgba?|hsla?|min|clamp)\(/i);
      }
    },
  },
};
