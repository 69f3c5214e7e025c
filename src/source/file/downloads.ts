import { type Bytes, tooLargeItem } from '../../bytes/base64.js';
import { isShowable } from '../../bytes/examine.js';
import { verifyHash } from '../../bytes/hash.js';
import { FILE, mayBeInline } from '../../bytes/limits.js';
import { hasCondition } from '../../error.js';
import { checkCipher, decrypt, MAX_CIPHER_OVERHEAD_BYTES } from '../../protocol/file/cipher.js';
import { Watchers } from '../../utils/watchers.js';
import type { FileRequest, Progress } from '../core/data-source.js';
import { enforce, type Policy } from '../core/policy.js';
import { SharedRequests } from '../core/requests/shared-requests.js';
import type { Transport } from '../core/transport.js';
import { checkReachable, type Download, download } from './download.js';
import type { FileCache } from './file-cache.js';
import { downloadQueue, withStallTimeout } from './transfers.js';

/** No upload service takes a file this large, so the sender's client has miscounted. */
const IMPLAUSIBLE_BYTES = 1e12;

export interface DownloadContext {
  /** The file is not cached if this has aborted by the time that it arrives. */
  untilCleared: AbortSignal;
  policy?: Policy;
}

/** Fetches, decrypts, verifies and caches files. Requests for one URL share one download. */
export class FileDownloads {
  readonly #transport: Transport;
  readonly #cache: FileCache;
  readonly #timeout: number;
  readonly #requests = new SharedRequests<Download>();
  readonly #progress = new Watchers<[Progress]>();

  constructor(transport: Transport, cache: FileCache, timeout: number) {
    this.#transport = transport;
    this.#cache = cache;
    this.#timeout = timeout;
  }

  async resolve(request: FileRequest, context: DownloadContext): Promise<Bytes | URL> {
    const { url, from, type, cipher, hashes, mode = 'show', cache = true } = request;
    const cached = cache ? await this.#cache.load(request) : undefined;
    // Bytes from a stanza have lower limits than a download, which may therefore still show.
    if (cached && (mode === 'whole' || !mayBeInline(cached))) return cached;

    checkCipher(cipher, hashes);
    const fetched = await this.#download(request).catch(async (error: unknown) => {
      if (!hasCondition(error, 'cors')) throw error;
      // An `<img>` or a player needs no CORS.
      if (mode !== 'whole' && !cipher) return undefined;
      await this.#checkReachable(request);
      throw error;
    });
    if (!fetched) return new URL(url);
    if (fetched.redirectUrl)
      enforce(context.policy, { from, url: fetched.redirectUrl, type }, true);

    const bytes = cipher ? await decrypt(fetched.bytes, cipher, hashes) : fetched.bytes;
    const isCacheable = cache && this.#cache.hasRoomFor(bytes.length);
    const hash = (hashes?.length || isCacheable) && (await verifyHash(bytes, hashes?.[0]));
    if (hash && isCacheable && (await isShowable(bytes, FILE)) && !context.untilCleared.aborted) {
      await this.#cache.put(request, hash, bytes);
    }
    return bytes;
  }

  /** Each caller leaves a shared download at its own size limit, and the last to leave stops it. */
  async #download(request: FileRequest): Promise<Download> {
    const { url, size = 0, cipher, maxBytes = FILE.bytes } = request;
    const overLimit = new AbortController();
    const checkSize = (bytes: number) => {
      if (bytes <= maxBytes + (cipher ? MAX_CIPHER_OVERHEAD_BYTES : 0)) return;
      overLimit.abort(tooLargeItem(maxBytes));
    };
    if (size < IMPLAUSIBLE_BYTES) checkSize(size);
    const unwatch = this.#progress.add(url, (progress) => {
      checkSize(Math.max(progress.loaded, progress.total));
      request.onProgress?.(progress);
    });
    const signal = AbortSignal.any([request.signal, overLimit.signal]);
    return this.#requests.run(url, (shared) => this.#start(url, shared), signal).finally(unwatch);
  }

  #start(url: string, signal: AbortSignal): Promise<Download> {
    const { host } = new URL(url);
    const onProgress = (progress: Progress) => this.#progress.notify(url, progress);
    // The host's own `fetch` may send every URL to one proxy.
    return downloadQueue.run(this.#transport.isDirect(url) ? host : '', signal, () =>
      withStallTimeout(this.#timeout, host, { signal, onProgress }, (options) =>
        download(this.#transport, url, options),
      ),
    );
  }

  #checkReachable({ url, signal }: FileRequest) {
    return withStallTimeout(
      this.#timeout,
      new URL(url).host,
      { signal, onProgress() {} },
      (options) => checkReachable(this.#transport, url, options.signal),
    );
  }
}
