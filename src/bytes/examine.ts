import { attempt, XmppError } from '../error.js';
import { memoize } from '../utils/memoize.js';
import type { Bytes } from './base64.js';
import { ITEM, type Limits } from './limits.js';
import type { measure } from './measure.js';
import { inspect, type MediaInfo, needsMeasuring, pixelsOf } from './sniff.js';

export type Examined = MediaInfo & { pixels: number };

let measureRare: typeof measure | undefined;

/** Reads once for the many tags that may show the same bytes, also where those are refused. */
function once<T>(read: (bytes: Bytes, limits: Limits) => T) {
  const results = memoize((limits: Limits) =>
    memoize((bytes: Bytes) => attempt(() => read(bytes, limits))),
  );
  return (bytes: Bytes, limits = ITEM): T => {
    const result = results(limits)(bytes);
    if (result instanceof XmppError) throw result;
    return result;
  };
}

export const headerOf = once(inspect);
const measured = once((bytes, limits) => measureRare!(bytes, headerOf(bytes, limits), limits));

/** What bytes cost to show, or throws. It waits only for the first SVG or rare format of a page. */
export function examine(bytes: Bytes, limits?: Limits): Examined | Promise<Examined> {
  const info = headerOf(bytes, limits);
  if (!needsMeasuring(info.type)) return { ...info, pixels: pixelsOf(info) };
  if (measureRare) return measured(bytes, limits);
  return import('./measure.js').then(({ measure }) => {
    measureRare = measure;
    return measured(bytes, limits);
  });
}

export async function isShowable(bytes: Bytes, limits: Limits): Promise<boolean> {
  try {
    return !!(await examine(bytes, limits));
  } catch (error) {
    if (error instanceof XmppError) return false;
    throw error;
  }
}
