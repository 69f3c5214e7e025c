import type { Bytes } from '../../bytes/base64.js';
import { pageCache } from '../../cache/content-cache.js';
import { hashOf } from '../../protocol/bob/data.js';
import type { FileSource, SharedFile } from '../../protocol/file/shared-file.js';
import type { DataSource } from '../core/data-source.js';
import { Store } from '../core/store.js';
import { FileShelf } from './shelf.js';

let pageShelf: FileShelf | undefined;

/** A source that has none of its own shares the page's cache. */
export const shelfOf = (source: DataSource) =>
  source.files ?? (pageShelf ??= new FileShelf(new Store(pageCache(), false)));

const placeOf = ({ url, cipher }: FileSource) => [url.href, cipher?.key, cipher?.iv].join(' ');

/** What the cache may know a file by: its sender's hashes, or else those that its sources had. */
export const hashesOf = (shelf: FileShelf, { hashes, sources }: SharedFile): string[] =>
  hashes.length
    ? hashes
    : sources.flatMap((source) => {
        const { protocol, pathname } = source.url;
        return (protocol === 'cid:' ? hashOf(pathname) : shelf.hashes.get(placeOf(source))) ?? [];
      });

export const peekFile = ({ store }: FileShelf, hashes: string[]): Bytes | undefined =>
  hashes.map((hash) => store.memory.get(hash)).find(Boolean);

/** Looks on disk too. */
export async function loadFile({ store }: FileShelf, hashes: string[]): Promise<Bytes | null> {
  for (const hash of hashes) {
    const bytes = await store.load(hash);
    if (bytes) return bytes;
  }
  return null;
}

/** Gives the function that caches a file which is on its way now, unless `clear()` comes first. */
export function fileKeeper({ store, hashes, transferred }: FileShelf) {
  return store.untilCleared.guard(async (bytes: Bytes, hash: string, from: FileSource) => {
    hashes.set(placeOf(from), hash);
    transferred.add(bytes);
    // One file must not push all the avatars out.
    if (bytes.length > store.memory.maxBytes / 4) return;
    const save = store.saver();
    if ((await store.memory.putChecked(hash, bytes)) && !from.cipher) save(hash, bytes, Infinity);
  });
}
