import fc from 'fast-check';
import { targets } from '../fuzz/pictures.js';

describe('any bytes', () => {
  for (const [name, { arbitrary, run }] of Object.entries(targets)) {
    it(`get a cost or a refusal from the ${name}`, () =>
      fc.assert(fc.property(arbitrary, run), { seed: 153, numRuns: 400 }));
  }
});
