import { tooCostly } from './budget.js';
import { type Part, sum, valuesOf } from './part.js';

const MAX_LINKS = 64;
const MAX_STARTS_IN_LOOPS = 4;
const MAX_TIMES = 16;

/** A time that is not in whole milliseconds. Two of them could differ by next to nothing. */
const TOO_FINE = /\.(\d{3}0*[1-9]|\d+ms)|\de-/i;

const linksIn = (list: string) => list.match(/\.(begin|end|repeat)/g)?.length ?? 0;

const timesIn = (list: string) => list.split(';').filter((time) => time.trim()).length;

/** Each start goes round a loop for ever, and with two links they would double at every turn. */
function isBusy(lists: string[]) {
  const startsInLoops = sum(lists.filter(linksIn).map((list) => timesIn(list) - 1));
  return (
    startsInLoops > MAX_STARTS_IN_LOOPS ||
    lists.some((list) => linksIn(list) > 1 || timesIn(list) > MAX_TIMES)
  );
}

/** Animations can start each other in a loop, and a browser takes every turn, however short. */
export function checkTiming(animations: Part[]) {
  const all = (name: RegExp) => animations.flatMap((animation) => valuesOf(animation, name));
  const lists = all(/^(begin|end)$/);
  const links = linksIn(lists.join());
  if (links > MAX_LINKS || isBusy(lists)) throw tooCostly('starts its animations too often');
  const isTooFine =
    all(/^(begin|end|dur|repeatDur|min|max)$/).some((time) => TOO_FINE.test(time)) ||
    all(/^repeatCount$/).some((count) => /[.-]/.test(count));
  if (links && isTooFine) throw tooCostly('has too fast an animation');
}
