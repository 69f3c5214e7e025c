import type { Bytes } from '../../bytes/base64.js';
import { XmppError } from '../../error.js';
import { UNKNOWN_TYPE } from '../../protocol/file/naming.js';
import type { FileSource } from '../../protocol/file/shared-file.js';
import { download } from '../../source/file/download.js';
import { hashesOf, peekFile, shelfOf } from '../../source/file/file-cache.js';
import { planCid, type Showing } from './plan.js';

/** How long the browser has to read what it is to save. */
const SAVING_TIME = 60_000;

/** Whether a link to the file would not do, because the page has to fetch it. */
export const needsFetching = ({ source }: Showing, { url, cipher }: FileSource) =>
  !!cipher || url.protocol === 'cid:' || !!shelfOf(source).web?.get(url.href);

async function fetchBytes(showing: Showing, from: FileSource, signal: AbortSignal): Promise<Bytes> {
  const { file, source, onProgress } = showing;
  if (from.url.protocol !== 'cid:')
    return (await download(shelfOf(source), file, from, { signal, onProgress })).bytes;
  const [candidate] = planCid(showing, from).candidates;
  const found = await candidate?.fetch?.({ signal, consent: true, retry: true });
  if (found instanceof Uint8Array) return found;
  throw new XmppError('not-found', 'The sender does not have the file.');
}

/** Fetches and decrypts a file, and saves it by way of a link. */
export async function save(
  showing: Showing,
  from: FileSource,
  link: HTMLAnchorElement,
  signal: AbortSignal,
) {
  const shelf = shelfOf(showing.source);
  const bytes =
    peekFile(shelf, hashesOf(shelf, showing.file)) ?? (await fetchBytes(showing, from, signal));
  signal.throwIfAborted();
  // With its own type, the URL could open as a page of this origin.
  const href = URL.createObjectURL(new Blob([bytes], { type: UNKNOWN_TYPE }));
  Object.assign(link, { href }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_TIME);
}
