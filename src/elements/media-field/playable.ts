import { tooLargeItem } from '../../bytes/base64.js';
import { XmppError } from '../../error.js';
import { MAX_ITEM_BYTES } from '../../bytes/limits.js';
import type { Alternative } from '../../protocol/form/media-element.js';
import { kindOf } from '../core/media/picture.js';

const IMAGE = /^image\/(a?png|jpe?g|gif|webp|avif|svg\+xml)\b/i;

/** Whether it is worth a request. Bytes at hand, or of no stated type, are judged by what they are. */
export function mayPlay({ type = '', data }: Alternative): boolean {
  if (data || /^(application\/octet-stream)?$/.test(type.trim()) || IMAGE.test(type.trim()))
    return true;
  return kindOf(undefined, type) !== 'image' && !!document.createElement('video').canPlayType(type);
}

/** `<audio>` and `<video>` always send a referrer, so their media is fetched here without one. */
export async function fetchPlayable(url: URL, type: string | undefined, signal: AbortSignal) {
  if (kindOf(undefined, type) === 'image') return url;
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
