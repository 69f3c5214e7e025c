import type { Bytes } from '../../bytes/base64.js';
import type { Dimensions } from '../form/media-element.js';

/** What decrypts a file. An empty key stands for one that could not be read. */
export interface Cipher {
  name: 'AES-GCM' | 'AES-CBC';
  key: Bytes;
  iv: Bytes;
}

/** Where a file is: on the web, or behind a cid. The URL never holds a key. */
export interface FileSource {
  url: URL;
  cipher?: Cipher;
}

export interface Thumbnail extends Dimensions {
  uri: string;
}

/** A file as its sender describes it. All of it is only a claim. */
export interface SharedFile extends Dimensions {
  /** What a later message calls it. */
  id?: string;
  name?: string;
  type?: string;
  size?: number;
  desc?: string;
  /** In lower-case hex, the best first. */
  hashes: string[];
  thumbnails: Thumbnail[];
  sources: FileSource[];
  /** The sender has named its sources. If none of them can be used, no other is to be awaited. */
  isSent?: boolean;
  /** The sender wants it saved, and not shown. */
  isAttachment?: boolean;
  isSticker?: boolean;
}

/** Of sources, thumbnails and hashes each. */
export const MAX_PER_FILE = 8;

export const fileAt = (...sources: FileSource[]): SharedFile => ({
  hashes: [],
  thumbnails: [],
  sources,
});

export const isSameFile = (one: SharedFile, other: SharedFile) =>
  one.hashes.some((hash) => other.hashes.includes(hash)) ||
  one.sources.some(({ url }) => other.sources.some((source) => source.url.href === url.href));

function distinct<T>(all: T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return all
    .filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)))
    .slice(0, MAX_PER_FILE);
}

/** Two descriptions of one file as one, in which the first has the say. */
export function merge(first: SharedFile, second: SharedFile): SharedFile {
  const said = Object.entries(first).filter(([, value]) => value !== undefined);
  const sources = [...first.sources, ...second.sources];
  const withKey = (source: FileSource) =>
    sources.find(({ url, cipher }) => cipher && url.href === source.url.href) ?? source;
  return {
    ...second,
    ...Object.fromEntries(said),
    hashes: distinct([...first.hashes, ...second.hashes], String),
    thumbnails: distinct([...first.thumbnails, ...second.thumbnails], ({ uri }) => uri),
    sources: distinct(sources.map(withKey), ({ url }) => url.href),
  };
}
