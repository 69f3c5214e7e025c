import { attr, children, type Element, elements } from '../../xml/element.js';
import { FALLBACK } from '../core/namespaces.js';

type Range = [start: number, end: number];

const WHOLE: Range = [0, Infinity];

/** Returns an empty list if the range is invalid. */
function readRange(body: Element): Range[] {
  const [start, end] = [attr(body, 'start'), attr(body, 'end')];
  if (start === undefined && end === undefined) return [WHOLE];
  const isValid = /^\d+ \d+$/.test(`${start} ${end}`) && Number(start) < Number(end);
  return isValid ? [[Number(start), Number(end)]] : [];
}

/** Removes the fallback text of the given features (XEP-0428). Ranges count code points. */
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

  const chars = [...text];
  const [first] = ranges.sort(([a], [b]) => a - b) as [Range];
  // Kaidan counts UTF-16 units. That is detected when only they end a quotation at a line break.
  if (text.startsWith('>') && text[first[1] - 1] === '\n' && chars[first[1] - 1] !== '\n')
    first[1] = [...text.slice(0, first[1])].length;
  let kept = '';
  let position = 0;
  for (const [start, end] of ranges) {
    kept += chars.slice(position, start).join('');
    position = Math.max(position, end);
  }
  return (kept + chars.slice(position).join('')).trim();
}
