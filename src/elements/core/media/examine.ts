import type { Bytes } from '../../../bytes/base64.js';
import { ITEM, type Limits } from '../../../bytes/limits.js';
import type { measure } from '../../../bytes/measure.js';
import { inspect, type MediaInfo, needsMeasuring, pixelsOf } from '../../../bytes/sniff.js';
import { attempt, XmppError } from '../../../error.js';
import { memoized } from '../../../protocol/core/memoized.js';

export type Examined = MediaInfo & { pixels: number };

let measureRare: typeof measure | undefined;

/** Reads once for the many tags that may show the same bytes, also where those are refused. */
function once<T>(read: (bytes: Bytes, limits: Limits) => T) {
  const results = memoized((limits: Limits) =>
    memoized((bytes: Bytes) => attempt(() => read(bytes, limits))),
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
  return import('../../../bytes/measure.js').then(({ measure }) => {
    measureRare = measure;
    return measured(bytes, limits);
  });
}
