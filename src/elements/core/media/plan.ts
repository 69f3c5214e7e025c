import { type Bytes, tooLargeItem } from '../../../bytes/base64.js';
import { readBlob } from '../../../bytes/blob.js';
import { MAX_ITEM_BYTES } from '../../../bytes/limits.js';
import { XmppError } from '../../../error.js';
import type { PolicyRequest } from '../../../source/core/policy.js';
import type { Undo } from '../../../utils/watchers.js';
import type { MediaOptions } from './create-media-view.js';
import type { MediaView } from './media-view.js';

/** Bytes, or a URL for the browser to load. Null means that there is no media. */
export type Content = Bytes | URL | null;

export interface FetchOptions {
  signal: AbortSignal;
  consent: boolean;
  retry: boolean;
  anyType?: boolean;
}

/** One place from which a tag may get its media. */
export interface Candidate {
  /** What to ask the policy first. Without it, the source asks. */
  policyRequest?: PolicyRequest;
  /** It waits for the user's consent even if the policy allows it. */
  needsConsent?: boolean;
  /** It reads only the cache, so it needs no consent, and a miss goes on to the next candidate. */
  isCache?: boolean;
  /** Returns what the stanza or the memory has, else undefined. It gets a signal near the viewport. */
  peek?: (signal?: AbortSignal) => Content | undefined;
  /** Whether `fetch` is worth calling now. True by default. */
  mayFetch?: () => boolean;
  fetch?: (options: FetchOptions) => Promise<Content>;
  /** In place of `fetch`, for media that goes on loading by itself. Its key must be its URL. */
  open?: (options: FetchOptions) => Promise<MediaView>;
}

/** What a tag is to show, and how. */
export interface Plan extends MediaOptions {
  /** They are tried in this order. */
  candidates: Candidate[];
  /** Without any media, the tag counts as loaded, as a file's card does. */
  isComplete?: boolean;
  /** Calls back when trying again may give another result, with true if the media is now another's. */
  watch?: (changed: (replaced?: boolean) => void) => Undo;
}

export const NO_MEDIA: Candidate = { peek: () => null };

export const failing = (error: XmppError): Candidate => ({
  peek() {
    throw error;
  },
});

/** Checks what a data source gave, since a host may have written that source. */
export async function readContent(
  result: Blob | Content | undefined,
  maxBytes = MAX_ITEM_BYTES,
): Promise<Content> {
  if (!result) return null;
  if (result instanceof URL || result instanceof Uint8Array) return result;
  if (!result.arrayBuffer) {
    throw new XmppError('invalid', 'A data source must give a Blob or a URL.');
  }
  if (result.size > maxBytes) throw tooLargeItem(maxBytes);
  return readBlob(result);
}
