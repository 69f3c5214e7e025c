import type { Alternative } from '../../protocol/form/media-element.js';
import { fetchMedia } from '../../source/core/web.js';
import { kindOf } from '../core/media/picture.js';

const IMAGE = /^image\/(a?png|jpe?g|gif|webp|avif|svg\+xml)\b/i;

/** Whether it is worth a request. Bytes at hand, or of no stated type, are judged by what they are. */
export function mayPlay({ type = '', data }: Alternative): boolean {
  if (data || /^(application\/octet-stream)?$/.test(type.trim()) || IMAGE.test(type.trim()))
    return true;
  return kindOf(undefined, type) !== 'image' && !!document.createElement('video').canPlayType(type);
}

/** `<audio>` and `<video>` always send a referrer, so their media is fetched without one. */
export async function fetchPlayable(url: URL, type: string | undefined, signal: AbortSignal) {
  return kindOf(undefined, type) === 'image' ? url : fetchMedia(url, signal);
}
