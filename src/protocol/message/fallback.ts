import { attr, children, type Element, elements } from '../../xml/element.js';
import { FALLBACK } from '../core/namespaces.js';

type Range = [start: number, end: number];

const WHOLE: Range = [0, Infinity];

/** None for numbers that are not valid. */
function readRange(body: Element): Range[] {
  const [start, end] = [attr(body, 'start'), attr(body, 'end')];
  if (start === undefined && end === undefined) return [WHOLE];
  const isValid = /^\d+ \d+$/.test(`${start} ${end}`) && Number(start) < Number(end);
  return isValid ? [[Number(start), Number(end)]] : [];
}

/** A body less what stands in for the given features (XEP-0428). Ranges count code points. */
export function withoutFallbacks(
  text: string,
  message: Element | undefined,
  features: string[],
): string {
  const ranges = children(features.length ? message : undefined, 'fallback', FALLBACK)
    .filter((fallback) => features.includes(attr(fallback, 'for') ?? ''))
    .flatMap((fallback) =>
      elements(fallback).length ? children(fallback, 'body').flatMap(readRange) : [WHOLE],
    );
  if (!ranges.length) return text;

  const signs = [...text];
  let [kept, done] = ['', 0];
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    kept += signs.slice(done, start).join('');
    done = Math.max(done, end);
  }
  return (kept + signs.slice(done).join('')).trim();
}
