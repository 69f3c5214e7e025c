// A sender's ranges can be wrong, or be meant for another text, so they are checked before a cut.
import { attr, children, type Element, elements } from '../../xml/element.js';
import { FALLBACK, OOB, REPLY, SFS, SIMS } from '../core/namespaces.js';
import { isQuotation } from './styling.js';

type Range = [start: number, end: number];

const WHOLE: Range = [0, Infinity];
const FILE_FEATURES = [OOB, SFS, SIMS];

export interface FallbackOptions {
  /** The features whose fallback text the host shows in its own way. */
  hidden: string[];
  /** Whether a range with this `xml:lang`, or with none, is meant for the text. */
  isForText: (lang: string | undefined) => boolean;
  /** The text is not the body that the sender counted in, as after a correction. */
  isReplaced: boolean;
  /** Given if the message has files. */
  isFileUrl?: (text: string) => boolean;
}

/** Returns an empty list if the range is invalid. */
function readRange(body: Element): Range[] {
  const [start, end] = [attr(body, 'start'), attr(body, 'end')];
  if (start === undefined && end === undefined) return [WHOLE];
  const isValid = /^\d+ \d+$/.test(`${start} ${end}`) && Number(start) < Number(end);
  return isValid ? [[Number(start), Number(end)]] : [];
}

function rangesOf(fallback: Element, { isForText }: FallbackOptions): Range[] {
  if (!elements(fallback).length) return [WHOLE];
  return children(fallback, 'body')
    .filter((body) => isForText(attr(body, 'xml:lang') ?? attr(fallback, 'xml:lang')))
    .flatMap(readRange);
}

/** Sorts ranges, and joins those that overlap. */
function merged(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const [start, end] of ranges.toSorted(([a], [b]) => a - b)) {
    const last = result.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

/** Finds the whole lines of quotation in a range. */
function quotationsIn(text: string, [start, end]: Range): Range[] {
  return [...text.slice(start, end).matchAll(/[^\n]+\n?/g)]
    .map(({ 0: line, index }): Range => [start + index, start + index + line.length])
    .filter(([from, to]) => {
      const isWhole =
        (!from || text[from - 1] === '\n') &&
        (to === text.length || text.slice(to - 1, to + 1).includes('\n'));
      return isWhole && isQuotation(text.slice(from, to));
    });
}

/** Finds the addresses of files in a range. One may have a bare space, and fill its line. */
function addressesIn(
  text: string,
  [start, end]: Range,
  isFileUrl: (text: string) => boolean,
): Range[] {
  return [/\S+/g, /\S[^\n]*/g]
    .flatMap((pattern) => [...text.slice(start, end).matchAll(pattern)])
    .filter(([found]) => isFileUrl(found))
    .map(({ 0: found, index }) => [start + index, start + index + found.length]);
}

/** Removes fallback text (XEP-0428): a reply's quotation, a file's address, or what the host names. */
export function withoutFallbacks(
  text: string,
  message: Element | undefined,
  options: FallbackOptions,
): string {
  const { hidden, isReplaced, isFileUrl } = options;
  const fallbacks = hidden.length || isFileUrl ? children(message, 'fallback', FALLBACK) : [];
  if (!fallbacks.length) return text;

  // Ranges count code points, and strings count UTF-16 units.
  const offsets = Array.from(text.matchAll(/./gsu), ({ index }) => index);
  const claimedBy = (features: string[]) =>
    merged(
      fallbacks
        .filter((fallback) => features.includes(attr(fallback, 'for') ?? ''))
        .flatMap((fallback) => rangesOf(fallback, options)),
    ).map((range) => range.map((at) => offsets[at] ?? text.length) as Range);

  const others = hidden.filter((feature) => feature !== REPLY && !FILE_FEATURES.includes(feature));
  const cuts = merged([
    ...claimedBy(hidden.includes(REPLY) ? [REPLY] : []).flatMap((range) =>
      quotationsIn(text, range),
    ),
    ...(isFileUrl
      ? claimedBy(FILE_FEATURES).flatMap((range) => addressesIn(text, range, isFileUrl))
      : []),
    ...claimedBy(isReplaced ? [] : others),
  ]);
  if (!cuts.length) return text;
  const kept = [...cuts, [text.length]].map(([start], index) =>
    text.slice(cuts[index - 1]?.[1] ?? 0, start),
  );
  return kept.join('').trim();
}
