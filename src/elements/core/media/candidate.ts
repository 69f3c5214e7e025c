import { type Bytes, tooLargeItem } from '../../../bytes/base64.js';
import { MAX_ITEM_BYTES } from '../../../bytes/limits.js';
import { XmppError } from '../../../error.js';
import type { Photo } from '../../../protocol/avatar/vcard.js';
import { memoized } from '../../../protocol/core/memoized.js';
import type { PolicyRequest } from '../../../source/core/policy.js';

/** One way for a tag to get its media. Null from any of the three means that there is none. */
export interface Candidate {
  /** What to ask the policy. Without it, the source asks. */
  about?: PolicyRequest;
  /** It is in the cache or nowhere, so it needs no consent, and the next is tried if it is not there. */
  isCached?: boolean;
  /** What came with the tag's stanza. */
  carried?: () => Bytes | null;
  /** What the source has at hand. */
  peek?: (signalIfNear?: AbortSignal) => Bytes | null | undefined;
  fetch?: (options: {
    signal: AbortSignal;
    consent: boolean;
    retry: boolean;
  }) => Promise<Blob | Photo>;
}

export const failing = (error: XmppError): Candidate => ({
  carried() {
    throw error;
  },
});

/** What a tag is to show. */
export interface Plan {
  /** In the order to try them. */
  candidates: Candidate[];
  /** There is nothing to load, and the tag shows all that it has. */
  isComplete?: boolean;
  /** Calls back when trying again may give another result. */
  watch?: (changed: (replaced?: boolean) => void) => ((() => void) | undefined)[];
}

/** Takes what a data source gave, which a host may have written. */
export async function readResult(result: Blob | Photo | undefined): Promise<Photo> {
  if (!result) return null;
  if (result instanceof URL || result instanceof Uint8Array) return result;
  if (!result.arrayBuffer)
    throw new XmppError('invalid', 'A data source must give a Blob or a URL.');
  if (result.size > MAX_ITEM_BYTES) throw tooLargeItem();
  return bytesIn(result);
}

/** Many tags may get one `Blob`. */
const bytesIn = memoized(async (blob: Blob) => new Uint8Array(await blob.arrayBuffer()));
