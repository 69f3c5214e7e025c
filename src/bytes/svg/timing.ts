import { tooCostly } from './budget.js';
import { type Part, valuesOf } from './part.js';

const MAX_LINKS = 64;
const MAX_TIMES = 16;

/** A time that is not in whole milliseconds. Two of them could differ by next to nothing. */
const TOO_FINE = /\.(\d{3}0*[1-9]|\d+ms)|\de-/i;

const linksIn = (list: string) => list.match(/\.(begin|end|repeat)/g)?.length ?? 0;

/** Animations can start each other in a loop, and a browser takes every turn, however short. */
export function checkTiming(animations: Part[]) {
  const all = (name: RegExp) => animations.flatMap((animation) => valuesOf(animation, name));
  const lists = all(/^(begin|end)$/);
  const links = linksIn(lists.join());
  // With two links each, the starts in a loop double at every turn.
  const isBusy = (list: string) => linksIn(list) > 1 || list.split(';').length > MAX_TIMES;
  if (links > MAX_LINKS || lists.some(isBusy)) throw tooCostly('starts its animations too often');
  const isTooFine =
    all(/^(begin|end|dur|repeatDur|min|max)$/).some((time) => TOO_FINE.test(time)) ||
    all(/^repeatCount$/).some((count) => /[.-]/.test(count));
  if (links && isTooFine) throw tooCostly('has too fast an animation');
}
