import type { Bytes } from '../../bytes/base64.js';
import type { Dimensions } from '../form/media-element.js';

/** The parameters that decrypt a file. The key is empty if it could not be read. */
export interface Cipher {
  name: 'AES-GCM' | 'AES-CBC';
  key: Bytes;
  iv: Bytes;
}

/** Where a file is: on the web, or behind a cid. The URL never holds a key. */
export interface FileSource {
  url: URL;
  cipher?: Cipher;
  /** It is used only because the file has a hash, so it must not stream unchecked. */
  needsCheck?: boolean;
}

export interface Thumbnail extends Dimensions {
  uri: string;
}

/** A file as its sender describes it. None of this is verified. */
export interface SharedFile extends Dimensions {
  /** The id by which a later message refers to the file. */
  id?: string;
  name?: string;
  type?: string;
  size?: number;
  desc?: string;
  /** In lower-case hex, the best first. */
  hashes: string[];
  thumbnails: Thumbnail[];
  sources: FileSource[];
  /** The sender has listed the sources, so no more will follow, even if none can be used. */
  isSent?: boolean;
  /** The sender wants it saved, and not shown. */
  isAttachment?: boolean;
  isSticker?: boolean;
}

/** A file has at most this many sources, this many thumbnails and this many hashes. */
export const MAX_PER_FILE = 8;

export const fileAt = (...sources: FileSource[]): SharedFile => ({
  hashes: [],
  thumbnails: [],
  sources,
});

export const isSameFile = (one: SharedFile, other: SharedFile) =>
  one.hashes.some((hash) => other.hashes.includes(hash)) ||
  one.sources.some(({ url }) => other.sources.some((source) => source.url.href === url.href));

export function distinct<T>(all: T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return all
    .filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)))
    .slice(0, MAX_PER_FILE);
}

/** Merges two descriptions of one file. Where they differ, the first wins. */
export function merge(first: SharedFile, second: SharedFile): SharedFile {
  const defined = Object.entries(first).filter(([, value]) => value !== undefined);
  const sources = [...first.sources, ...second.sources];
  const bestOf = (source: FileSource) => {
    const same = sources.filter(({ url }) => url.href === source.url.href);
    return (
      same.find(({ cipher }) => cipher) ?? same.find(({ needsCheck }) => !needsCheck) ?? source
    );
  };
  return {
    ...second,
    ...Object.fromEntries(defined),
    hashes: distinct([...first.hashes, ...second.hashes], String),
    thumbnails: distinct([...first.thumbnails, ...second.thumbnails], ({ uri }) => uri),
    sources: distinct(sources.map(bestOf), ({ url }) => url.href),
  };
}
