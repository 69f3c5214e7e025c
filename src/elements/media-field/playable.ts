import { IMAGE_TYPE } from '../../protocol/file/naming.js';
import type { Alternative } from '../../protocol/form/media-element.js';
import { kindOf } from '../core/media/media-view.js';

/** A browser that plays one of these formats may recognize only the type on the right. */
const TYPE_ALIASES: [RegExp, string][] = [
  [/^audio\/(x-|vnd\.)?wave?\b/i, 'audio/wav'],
  [/^audio\/(x-)?flac\b/i, 'audio/flac'],
  [/^audio\/(x-)?aacp?\b/i, 'audio/aac'],
  [/^audio\/(x-)?(mp3|mpeg)\b/i, 'audio/mpeg'],
  [/^audio\/opus\b/i, 'audio/ogg'],
  [/^(audio|video)\/(x-)?(m4[abv]|quicktime|3gpp2?)\b/i, 'video/mp4'],
  [/^(audio|video)\/(x-)?matroska\b/i, 'video/webm'],
];

/**
 * Whether the browser may be able to show an alternative. Inline data and an unknown type always
 * pass, since their bytes are sniffed later.
 */
export function mayBeShown({ type = '', data }: Alternative): boolean {
  if (data || /^(application\/octet-stream)?$/.test(type.trim()) || IMAGE_TYPE.test(type.trim()))
    return true;
  const names = [type, TYPE_ALIASES.find(([name]) => name.test(type.trim()))?.[1] ?? type];
  const video = document.createElement('video');
  return kindOf(undefined, type) !== 'image' && names.some((name) => video.canPlayType(name));
}
