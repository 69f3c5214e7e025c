import { toFileBlob } from '../../bytes/blob.js';
import { importFailed, offline, quote, XmppError } from '../../error.js';
import { webUrl } from '../../protocol/core/url.js';
import type { PairKeys } from '../../protocol/file/pair-keys.js';
import type { Lifetime } from '../../utils/lifetime.js';
import type { FileKey, FileRequest, SharedFileSource } from '../core/data-source.js';
import type { Policy } from '../core/policy.js';
import type { Store } from '../core/store.js';
import type { Transport } from '../core/transport.js';
import type { FileDownloads } from './downloads.js';
import { FileCache } from './file-cache.js';
import { FilePairs } from './pairs.js';

/** What the resolver needs of a source's core. */
interface FileResolverCore {
  store: Store;
  transport: Transport;
  connection: { timeoutMs: number };
  lifetimes: { cache: Lifetime; transfers: Lifetime };
}

let Downloads: typeof FileDownloads | undefined;

/** The download code loads on demand, unless a tag that shows files has brought it along. */
export const useDownloads = (loaded: typeof FileDownloads) => void (Downloads = loaded);

/** Serves the files of a source. It needs no XMPP connection, so it can serve any source. */
export class FileResolver implements Required<SharedFileSource> {
  readonly cache: FileCache;
  readonly pairs = new FilePairs();

  readonly #core: FileResolverCore;
  #downloads?: FileDownloads;

  constructor(core: FileResolverCore) {
    this.#core = core;
    this.cache = new FileCache(core.store);
    core.lifetimes.cache.onEnd(() => {
      this.cache.clear();
      this.pairs.clear();
    });
  }

  /** The caller has asked the policy about the URL. It is asked here about a redirect. */
  async resolveFile(request: FileRequest, policy?: Policy): Promise<Blob | URL> {
    const { transport, connection, lifetimes } = this.#core;
    const url = webUrl(request.url);
    if (!url) throw new XmppError('invalid', `${quote(request.url)} is no web URL.`);
    if (request.mode === 'stream' && !request.cipher && transport.isDirect(url.href)) return url;

    const untilCleared = lifetimes.cache.signal;
    return this.transfer(request.signal, async (signal) => {
      Downloads ??= (await import('./downloads.js').catch(importFailed)).FileDownloads;
      this.#downloads ??= new Downloads(transport, this.cache, connection.timeoutMs);
      const file = await this.#downloads.resolve(
        { ...request, url: url.href, signal },
        { untilCleared, policy },
      );
      return file instanceof URL ? file : toFileBlob(file);
    });
  }

  get transferTimeout() {
    return this.#core.connection.timeoutMs;
  }

  peekFile(file: FileKey) {
    return this.cache.peek(file);
  }

  watchFile(file: FileKey, changed: () => void) {
    return this.cache.watch(file, changed);
  }

  mayHaveFile(file: FileKey) {
    return this.cache.mayHave(file);
  }

  loadCachedFile(file: FileKey) {
    return this.cache.load(file);
  }

  pairFiles(keys: PairKeys) {
    return this.pairs.pair(keys);
  }

  canLinkTo(url: string) {
    return this.#core.transport.isDirect(url);
  }

  /** Runs a download or an upload, which ends as `offline` at `dispose()` or a change of account. */
  async transfer<T>(own: AbortSignal | undefined, run: (signal: AbortSignal) => Promise<T>) {
    const lifetime = this.#core.lifetimes.transfers.signal;
    try {
      return await run(own ? AbortSignal.any([own, lifetime]) : lifetime);
    } catch (error) {
      throw lifetime.aborted && !own?.aborted ? offline() : error;
    }
  }
}
