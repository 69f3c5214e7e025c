import type { Bytes } from '../../../bytes/base64.js';
import type { measure } from '../../../bytes/measure.js';
import { inspect, type MediaInfo, needsMeasuring, pixelsOf } from '../../../bytes/sniff.js';
import { attempt, XmppError } from '../../../error.js';
import { memoized } from '../../../protocol/core/memoized.js';

export type Examined = MediaInfo & { pixels: number };

let measureRare: typeof measure | undefined;

// Once for the many tags that may show the same bytes, also where those are refused.
const inspected = memoized((bytes: Bytes) => attempt(() => inspect(bytes)));
const measured = memoized((bytes: Bytes) => attempt(() => measureRare!(bytes, headerOf(bytes))));

function unlessFailed<T>(result: T | XmppError): T {
  if (result instanceof XmppError) throw result;
  return result;
}

export const headerOf = (bytes: Bytes) => unlessFailed(inspected(bytes));

/** What bytes cost to show, or throws. It waits only for the first SVG or rare format of a page. */
export function examine(bytes: Bytes): Examined | Promise<Examined> {
  const info = headerOf(bytes);
  if (!needsMeasuring(info.type)) return { ...info, pixels: pixelsOf(info) };
  if (measureRare) return unlessFailed(measured(bytes));
  return import('../../../bytes/measure.js').then(({ measure }) => {
    measureRare = measure;
    return examine(bytes);
  });
}
