import { type Bytes, tooLargeItem } from '../../bytes/base64.js';
import { isShowable } from '../../bytes/examine.js';
import { verifyHash } from '../../bytes/hash.js';
import { FILE, mayBeInline } from '../../bytes/limits.js';
import { XmppError } from '../../error.js';
import { checkCipher, decrypt } from '../../protocol/file/cipher.js';
import { Watchers } from '../../utils/watchers.js';
import type { FileRequest, Progress } from '../core/data-source.js';
import { SharedRequests } from '../core/requests/shared-requests.js';
import type { TransferOptions, Transport } from '../core/transport.js';
import type { FileCache } from './file-cache.js';

/** Fetches, decrypts, verifies and caches files. Requests for one URL share one download. */
export class FileDownloads {
  readonly #transport: Transport;
  readonly #cache: FileCache;
  readonly #requests = new SharedRequests<Bytes>();
  readonly #progress = new Watchers<[Progress]>();

  constructor(transport: Transport, cache: FileCache) {
    this.#transport = transport;
    this.#cache = cache;
  }

  /** The file is not cached if `untilCleared` has aborted by the time that it arrives. */
  async resolve(request: FileRequest, untilCleared: AbortSignal): Promise<Bytes | URL> {
    const { url, cipher, mode = 'show', cache = true } = request;
    const cached = this.#cache.peek(request);
    // Bytes from a stanza have lower limits than a download, which may therefore still show.
    if (cached && (mode === 'save' || (cache && !mayBeInline(cached)))) return cached;

    checkCipher(cipher);
    const fetched = await this.#download(request).catch((error: unknown) => {
      // An `<img>` or a player needs no CORS.
      const mayLoad = mode !== 'save' && !cipher && this.#transport.isDirect(url);
      if (mayLoad && error instanceof XmppError && error.condition === 'cors') return undefined;
      throw error;
    });
    if (!fetched) return new URL(url);

    const bytes = cipher ? await decrypt(fetched, cipher) : fetched;
    const hash = await verifyHash(bytes, request.hashes?.[0]);
    if (cache && (await isShowable(bytes, FILE)) && !untilCleared.aborted) {
      await this.#cache.put(request, hash, bytes);
    }
    return bytes;
  }

  async #download(request: FileRequest): Promise<Bytes> {
    const { url, maxBytes = FILE.bytes } = request;
    const key = `${maxBytes} ${url}`;
    const onProgress = (progress: Progress) => this.#progress.notify(key, progress);
    const start = (signal: AbortSignal) =>
      download(this.#transport, url, { maxBytes, signal, onProgress });
    const unwatch = this.#progress.add(key, (progress) => request.onProgress?.(progress));
    return this.#requests.run(key, start, request.signal).finally(unwatch);
  }
}

/** Fetches a URL with no referrer and no cookies, and stops reading past `maxBytes`. */
async function download(
  transport: Transport,
  url: string,
  { maxBytes, signal, onProgress }: TransferOptions & { maxBytes: number },
): Promise<Bytes> {
  const { host } = new URL(url);
  const init = { signal, referrerPolicy: 'no-referrer', credentials: 'omit' } as const;
  const response = await transport.fetch(url, init).catch((cause: unknown) => {
    signal.throwIfAborted();
    // A page cannot tell a host that is down from one that sends no CORS headers.
    const message = `${host} cannot be reached, or does not allow CORS.`;
    throw new XmppError('not-found', message, { condition: 'cors', cause });
  });
  if (!response.ok) throw new XmppError('not-found', `${host} answered ${response.status}.`);

  const total = Number(response.headers.get('Content-Length'));
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  // The bytes are counted, because the host's Content-Length may be false.
  while (loaded <= maxBytes) {
    const chunk = await reader?.read().catch((cause: unknown) => {
      signal.throwIfAborted();
      throw new XmppError('not-found', `The connection to ${host} broke.`, { cause });
    });
    if (!chunk?.value) return concat(chunks, loaded);
    chunks.push(chunk.value);
    loaded += chunk.value.length;
    onProgress({ loaded, total });
  }
  await reader!.cancel();
  throw tooLargeItem(maxBytes);
}

function concat(chunks: Uint8Array[], length: number): Bytes {
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
