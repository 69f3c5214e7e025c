import { percentDecode } from '../core/url.js';
import type { SharedFile } from './shared-file.js';

export type FileKind = 'image' | 'audio' | 'video' | 'other';

/** The types of what a browser may show, each with its extensions, the usual one first. */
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

const MAX_NAME = 120;

/** A name with no folder, and nothing that hides or turns its end, which says what it is. */
export function safeName(name: string): string {
  const last = name.split(/[/\\]/).at(-1)!;
  const signs = [
    ...last
      .replace(/\s+/g, ' ')
      .replace(/[\p{Cc}\p{Bidi_C}]/gu, '')
      .trim(),
  ];
  if (signs.length > MAX_NAME) signs.splice(MAX_NAME / 2, signs.length - MAX_NAME, '…');
  return signs.join('');
}

function nameInUrl({ sources }: SharedFile): string {
  const url = sources.find((source) => source.url.host)?.url;
  const last = url?.pathname.split('/').at(-1) ?? '';
  return safeName(percentDecode(last) ?? last);
}

/** Empty if nothing names it. */
export const nameOf = (file: SharedFile) => safeName(file.name ?? '') || nameInUrl(file);

/** The type that a file is said to have, or that its name hints at. */
export function typeOf(file: SharedFile): string | undefined {
  const { type, name } = file;
  if (type === 'application/ogg') return 'audio/ogg';
  return type && type !== UNKNOWN_TYPE ? type : (typeByName(name) ?? typeByName(nameInUrl(file)));
}

/** How it is to be shown. */
export function kindOfFile(file: SharedFile): FileKind {
  if (file.isAttachment) return 'other';
  const type = typeOf(file);
  // A cid has no extension, and is what pictures are sent by.
  if (!type) return file.sources.some(({ url }) => url.protocol === 'cid:') ? 'image' : 'other';
  return (/^(image|audio|video)\//.exec(type)?.[1] as FileKind | undefined) ?? 'other';
}
