import { XmppError } from '../../error.js';

// Costs are microseconds of a slow machine with no GPU, for a drawing of 512 × 512 pixels in which
// every shape covers everything. Where a shape really lies is never worked out.

const MAX_BUILDING = 300_000;
const MAX_PAINTING = 500_000;

/** Only what is on the screen is painted, so this much does not add up over a long message. */
const ORDINARY_PAINTING = 150_000;

/** Decoding a picture's pixel takes about 50 ns. */
const PIXELS_PER_MICROSECOND = 20;

export const tooCostly = (why: string) => new XmppError('too-large', `The SVG ${why}.`);

export const unbounded = (what: string) =>
  new XmppError('unsupported-type', `The SVG has ${what}, whose cost cannot be known.`);

/** Every step of the check spends from it, so it bounds the check as well as the browser. */
export class Budget {
  #building = 0;
  #painting = 0;

  /** Parsing, styling and layout, which hold the page. */
  build(cost: number) {
    this.#building += cost;
    if (!(this.#building <= MAX_BUILDING)) throw tooCostly('has too many parts');
  }

  paint(cost: number) {
    this.#painting += cost;
    if (!(this.#painting <= MAX_PAINTING)) throw tooCostly('would take too long to draw');
  }

  /** What was spent, as the pixels that could be decoded in that time. */
  get pixels() {
    const cost = this.#building + Math.max(0, this.#painting - ORDINARY_PAINTING);
    return Math.ceil(cost * PIXELS_PER_MICROSECOND);
  }
}
