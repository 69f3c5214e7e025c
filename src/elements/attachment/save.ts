import { UNKNOWN_TYPE } from '../../protocol/file/naming.js';
import type { FileSource } from '../../protocol/file/shared-file.js';
import { download } from '../../source/file/download.js';
import { peekFile, shelfOf } from '../../source/file/file-cache.js';
import type { Showing } from './plan.js';

/** How long the browser has to read what it is to save. */
const SAVING_TIME = 60_000;

/** Whether a link to the file would not do, because the page has to fetch it. */
export const needsFetching = ({ source }: Showing, { url, cipher }: FileSource) =>
  !!cipher || !!shelfOf(source).web?.get(url.href);

/** Fetches, decrypts and saves a file. */
export async function save(
  { file, source, onProgress }: Showing,
  from: FileSource,
  name: string,
  signal: AbortSignal,
) {
  const shelf = shelfOf(source);
  const bytes =
    peekFile(shelf, file.hashes) ??
    (await download(shelf, file, from, { signal, onProgress })).bytes;
  signal.throwIfAborted();
  // With its own type, the URL could open as a page of this origin.
  const href = URL.createObjectURL(new Blob([bytes], { type: UNKNOWN_TYPE }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_TIME);
}
