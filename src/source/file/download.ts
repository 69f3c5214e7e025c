import type { Bytes } from '../../bytes/base64.js';
import { ALGORITHMS, digest } from '../../bytes/hash.js';
import { FILE } from '../../bytes/limits.js';
import { Watchers } from '../../cache/watchers.js';
import { XmppError } from '../../error.js';
import { memoized } from '../../protocol/core/memoized.js';
import type { Cipher, FileSource, SharedFile } from '../../protocol/file/shared-file.js';
import { fetchMedia, type Progress } from '../core/web.js';
import type { FileShelf } from './shelf.js';

interface Transfer {
  bytes: Promise<Bytes>;
  progress: Watchers<[Progress]>;
  waiting: number;
  stop: AbortController;
}

/** By URL, so that tags which show one file fetch it once. */
const transfersOf = memoized<FileShelf, Map<string, Transfer>>(() => new Map());

function startTransfer(url: URL): Transfer {
  const [stop, progress] = [new AbortController(), new Watchers<[Progress]>()];
  const onProgress = (news: Progress) => progress.notifyAll(news);
  const bytes = fetchMedia(url, stop.signal, { maxBytes: FILE.bytes, onProgress });
  return { bytes, progress, waiting: 0, stop };
}

/** The transfer ends once nobody waits for it. */
async function fetchShared(shelf: FileShelf, url: URL, { signal, onProgress }: DownloadOptions) {
  const served = shelf.web?.get(url.href);
  if (served) return new Uint8Array(await served.arrayBuffer());
  const transfers = transfersOf(shelf);
  const transfer = transfers.get(url.href) ?? startTransfer(url);
  transfers.set(url.href, transfer);
  transfer.waiting++;
  const unwatch = transfer.progress.add('', onProgress);
  const leave = () => {
    unwatch();
    if (--transfer.waiting) return;
    transfers.delete(url.href);
    transfer.stop.abort();
  };
  signal.addEventListener('abort', leave);
  try {
    return await transfer.bytes;
  } finally {
    signal.removeEventListener('abort', leave);
    if (!signal.aborted) leave();
  }
}

/** Throws where a file could not be decrypted, which spares fetching it. */
export function checkCipher(cipher: Cipher | undefined) {
  if (!cipher) return;
  if (!globalThis.crypto?.subtle) {
    throw new XmppError('unsupported-type', 'Only a page on https can decrypt a file.', {
      condition: 'no-crypto',
    });
  }
  if (!cipher.key.length) throw new XmppError('invalid', 'The file has no key that can be read.');
}

async function decrypt(bytes: Bytes, { name, key, iv }: Cipher): Promise<Bytes> {
  try {
    const secret = await crypto.subtle.importKey('raw', key, name, false, ['decrypt']);
    return new Uint8Array(await crypto.subtle.decrypt({ name, iv }, secret, bytes));
  } catch {
    throw new XmppError('invalid', 'The file does not fit its key.');
  }
}

export interface DownloadOptions {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

/** A file's bytes, decrypted and checked against its hash, and a hash that they have. */
export async function download(
  shelf: FileShelf,
  { hashes: [claimed] }: SharedFile,
  { url, cipher }: FileSource,
  options: DownloadOptions,
): Promise<{ bytes: Bytes; hash: string }> {
  checkCipher(cipher);
  const fetched = await fetchShared(shelf, url, options);
  options.signal.throwIfAborted();
  const bytes = cipher ? await decrypt(fetched, cipher) : fetched;
  return { bytes, hash: await checkHash(bytes, claimed) };
}

export async function checkHash(bytes: Bytes, claimed: string | undefined): Promise<string> {
  const hash = await digest(bytes, claimed ? ALGORITHMS[claimed.length]! : 'sha-256');
  if (claimed && hash !== claimed)
    throw new XmppError('invalid', 'The file is not the one that its hash names.');
  return hash;
}
