import { tooLargeItem } from '../../bytes/base64.js';
import { MAX_ITEM_BYTES } from '../../bytes/limits.js';
import { XmppError } from '../../error.js';

export interface Progress {
  loaded: number;
  total: number;
}

interface FetchOptions {
  maxBytes?: number;
  /** `total` is 0 where the host does not say. */
  onProgress?: (progress: Progress) => void;
}

/** A page cannot tell a host that is down from one that sends no CORS headers. */
export const isUnreadable = (error: unknown) =>
  error instanceof XmppError && error.condition === 'cors';

/** Fetches media with no referrer and no cookies, and stops reading past a limit. */
export async function fetchMedia(
  url: URL,
  signal: AbortSignal,
  { maxBytes = MAX_ITEM_BYTES, onProgress }: FetchOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const options = { signal, referrerPolicy: 'no-referrer', credentials: 'omit' } as const;
  const response = await fetch(url, options).catch((cause: unknown) => {
    const message = `${url.host} cannot be reached, or does not allow CORS.`;
    throw new XmppError('not-found', message, { condition: 'cors', cause });
  });
  if (!response.ok) throw new XmppError('not-found', `${url.host} answered ${response.status}.`);

  const total = Number(response.headers.get('Content-Length'));
  const chunks: Uint8Array[] = [];
  const reader = response.body?.getReader();
  // The length that a host gives is a claim, so the bytes are counted.
  for (let loaded = 0; loaded <= maxBytes;) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return joined(chunks, loaded);
    chunks.push(chunk);
    loaded += chunk.length;
    onProgress?.({ loaded, total });
  }
  await reader!.cancel();
  throw tooLargeItem(maxBytes);
}

function joined(chunks: Uint8Array[], length: number) {
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
