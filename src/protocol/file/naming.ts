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

export const UNKNOWN_TYPE = 'application/octet-stream';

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
  return (/^(image|audio|video)\//.exec(type)?.[1] as FileKind | undefined) ?? 'other';
}
