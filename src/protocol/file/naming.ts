import { UNKNOWN_TYPE } from '../../bytes/sniff.js';
import { randomId } from '../../utils/strings.js';
import { percentDecode } from '../core/url.js';
import type { SharedFile } from './shared-file.js';

export type FileKind = 'image' | 'audio' | 'video' | 'other';

/** The media types that a browser may show, each with its extensions, the usual one first. */
const EXTENSIONS = Object.entries({
  'image/jpeg': 'jpg jpeg jfif',
  'image/png': 'png apng',
  'image/gif': 'gif',
  'image/webp': 'webp',
  'image/avif': 'avif',
  'image/svg+xml': 'svg',
  'image/bmp': 'bmp',
  'image/x-icon': 'ico',
  'image/jxl': 'jxl',
  'image/heic': 'heic heif',
  'image/tiff': 'tiff tif',
  'audio/mpeg': 'mp3',
  'audio/mp4': 'm4a',
  'audio/ogg': 'ogg oga opus',
  'audio/wav': 'wav',
  'audio/flac': 'flac',
  'audio/aac': 'aac',
  'audio/webm': 'weba',
  'video/mp4': 'mp4 m4v 3gp',
  'video/webm': 'webm',
  'video/quicktime': 'mov',
  'video/x-matroska': 'mkv',
  'video/ogg': 'ogv',
}).map(([type, list]) => ({ type, extensions: list.split(' ') }));

/** The types of picture that some browser shows, under all the names that clients give them. */
export const IMAGE_TYPE = new RegExp(
  '^image/(x-(ms-)?)?' +
    '(a?png|p?jpe?g|gif|webp|avif|svg\\+xml|bmp|(vnd\\.microsoft\\.)?icon?|jxl|hei[cf]|tiff)\\b',
  'i',
);
const PLAYABLE_TYPE = new RegExp(
  '^(audio|video)/(x-|vnd\\.)?' +
    '(mp[34]a?|mpeg3?|m4[abv]|aacp?|ogg|opus|vorbis|wave?|flac|aiff|caf|amr|webm|matroska|quicktime|3gpp?2?)\\b',
);

export const extensionOf = (type: string) =>
  EXTENSIONS.find((each) => type.split(';')[0] === each.type)?.extensions[0];

function typeByName(name = ''): string | undefined {
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
  return EXTENSIONS.find(({ extensions }) => extensions.includes(extension))?.type;
}

const MAX_NAME_LENGTH = 120;

/** Drops the folder from a file name, and whatever could hide or reverse its extension. */
export function safeName(name: string): string {
  const last = name.split(/[/\\]/).at(-1)!;
  const chars = [
    ...last
      .replace(/\s+/g, ' ')
      .replace(/[\p{Cc}\p{Bidi_C}]/gu, '')
      .trim(),
  ];
  if (chars.length > MAX_NAME_LENGTH)
    chars.splice(MAX_NAME_LENGTH / 2, chars.length - MAX_NAME_LENGTH, '…');
  return chars.join('');
}

/** Returns the end of a name, such as `.jpg`, or `''`. A date such as `1.5.2026` has none. */
const extensionIn = (name: string) => /\.(?!\d+$)[a-z\d]{1,10}$/i.exec(name)?.[0] ?? '';

/** Other clients show a file as media only if its URL has an extension. */
export function nameForUpload(given: string, type: string): string {
  const name = safeName(given);
  const extension = extensionOf(type);
  if (!name) return `file.${extension ?? 'bin'}`;
  return extension && !extensionIn(name) ? `${name}.${extension}` : name;
}

/** The name of a picture that was encoded anew in another format. */
export const withExtensionOf = (name: string, type: string) =>
  `${name.slice(0, name.length - extensionIn(name).length)}.${extensionOf(type)}`;

/** A name that says nothing but the extension, by which the reader of an `aesgcm:` link tells the type. */
export const anonymousName = (name: string) => randomId() + (extensionIn(name) || '.bin');

const RAW_PHOTO = /\.(3fr|arw|cr[23w]|dng|nef|nrw|orf|pef|raf|rw2|srw|x3f)$/i;

/** Whether a file says that it is a picture, which its bytes may not show if its format is rare. */
export const claimsToBePicture = ({ name = '', type }: { name?: string; type: string }) =>
  (type || typeByName(name) || '').startsWith('image/') || RAW_PHOTO.test(name);

/** Shortens a name to a number of bytes in UTF-8, and keeps its extension. */
export function cutName(name: string, maxBytes: number): string {
  const extension = extensionIn(name);
  const stem = name.slice(0, name.length - extension.length);
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(maxBytes - extension.length));
  return stem.slice(0, read) + extension;
}

function nameInUrl({ sources }: SharedFile): string {
  const url = sources.find((source) => source.url.host)?.url;
  const last = url?.pathname.split('/').at(-1) ?? '';
  return safeName(percentDecode(last) ?? last);
}

/** Returns the file's declared name, or else the name in its URL, or else `''`. */
export const nameOf = (file: SharedFile) => safeName(file.name ?? '') || nameInUrl(file);

/** Returns the file's declared media type, or else the one that its extension implies. */
export function typeOf(file: SharedFile): string | undefined {
  const { type, name } = file;
  if (type === 'application/ogg') return 'audio/ogg';
  return type && type !== UNKNOWN_TYPE ? type : (typeByName(name) ?? typeByName(nameInUrl(file)));
}

/** Decides how a file is shown. */
export function kindOfFile(file: SharedFile): FileKind {
  if (file.isAttachment) return 'other';
  const type = typeOf(file);
  // A cid has no extension to go by, and is nearly always a picture.
  if (!type) return file.sources.some(({ url }) => url.protocol === 'cid:') ? 'image' : 'other';
  const isShown = IMAGE_TYPE.test(type) || PLAYABLE_TYPE.test(type);
  return isShown ? (type.split('/')[0] as FileKind) : 'other';
}

/** Whether nothing says what a file is, so that it may be media all the same. */
export const isOfUnknownKind = (file: SharedFile) =>
  kindOfFile(file) === 'other' && !file.isAttachment && !typeOf(file) && !extensionIn(nameOf(file));
