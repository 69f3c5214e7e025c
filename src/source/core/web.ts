import { tooLargeItem } from '../../bytes/base64.js';
import { MAX_ITEM_BYTES } from '../../bytes/limits.js';
import { XmppError } from '../../error.js';

/** Fetches media with no referrer and no cookies, and stops reading past the limit for one item. */
export async function fetchMedia(url: URL, signal: AbortSignal): Promise<Blob> {
  const options = { signal, referrerPolicy: 'no-referrer', credentials: 'omit' } as const;
  const response = await fetch(url, options).catch((cause: unknown) => {
    throw new XmppError('not-found', `${url.host} cannot be reached, or does not allow CORS.`, {
      cause,
    });
  });
  if (!response.ok) throw new XmppError('not-found', `${url.host} answered ${response.status}.`);

  const chunks = [];
  const reader = response.body!.getReader();
  for (let size = 0; size <= MAX_ITEM_BYTES;) {
    const { value } = await reader.read();
    if (!value) return new Blob(chunks);
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw tooLargeItem();
}
