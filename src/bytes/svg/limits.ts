import { quote, XmppError } from '../../error.js';
import { MAX_ITEM_PIXELS } from '../limits.js';

// What is referred to, as by `<use>`, counts again for each reference.
const TO_LOAD = { bytes: 8e6, characters: 1.5e6, elements: 10_000, pixels: MAX_ITEM_PIXELS };
const TO_DRAW = { shapes: 1500, coordinates: 30_000, letters: 500, dashes: 3000 };
const TO_BLEND = { gradients: 200, layers: 100, 'filter steps': 70 };
const TO_ANIMATE = { animations: 100, 'linked animations': 16 };
const LIMITS = { ...TO_LOAD, ...TO_DRAW, ...TO_BLEND, ...TO_ANIMATE };

/** A browser paints only what is in view, so this much does not add up over a long message. */
const FREE_SHARE = 0.25;

export const tooLarge = (what: string) => new XmppError('too-large', `The SVG has ${what}.`);

export const notAllowed = (what: string, text: string) =>
  new XmppError('unsupported-type', `An SVG may not have the ${what} ${quote(text)}.`);

/** Throws as soon as a limit is passed, so the limits also bound the time that the check takes. */
export class Counter {
  readonly #counts = new Map<string, number>();
  /** The largest share of any limit that has been used. */
  share = 0;

  add(what: keyof typeof LIMITS, count: number) {
    const total = (this.#counts.get(what) ?? 0) + count;
    if (!(total <= LIMITS[what])) throw tooLarge(`too many ${what}`);
    this.#counts.set(what, total);
    this.share = Math.max(this.share, total / LIMITS[what] - (what in TO_LOAD ? 0 : FREE_SHARE));
  }
}
