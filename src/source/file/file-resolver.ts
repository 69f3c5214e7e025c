import { toBlob } from '../../bytes/blob.js';
import { sniff } from '../../bytes/sniff.js';
import { importFailed, offline, quote, XmppError } from '../../error.js';
import { webUrl } from '../../protocol/core/url.js';
import { UNKNOWN_TYPE } from '../../protocol/file/naming.js';
import type { PairKeys } from '../../protocol/file/pair-keys.js';
import type { Lifetime } from '../../utils/lifetime.js';
import type { FileKey, FileRequest, SharedFileSource } from '../core/data-source.js';
import type { Store } from '../core/store.js';
import type { Transport } from '../core/transport.js';
import type { FileDownloads } from './downloads.js';
import { FileCache } from './file-cache.js';
import { FilePairs } from './pairs.js';

/** What the resolver needs of a source's core. */
interface FileResolverCore {
  store: Store;
  transport: Transport;
  lifetimes: { cache: Lifetime; transfers: Lifetime };
}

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

  async resolveFile(request: FileRequest): Promise<Blob | URL> {
    const { transport, lifetimes } = this.#core;
    const url = webUrl(request.url);
    if (!url) throw new XmppError('invalid', `${quote(request.url)} is no web URL.`);
    if (request.mode === 'stream' && !request.cipher && transport.isDirect(url.href)) return url;

    const untilCleared = lifetimes.cache.signal;
    return this.transfer(request.signal, async (signal) => {
      const { FileDownloads } = await import('./downloads.js').catch(importFailed);
      this.#downloads ??= new FileDownloads(transport, this.cache);
      const file = await this.#downloads.resolve(
        { ...request, url: url.href, signal },
        untilCleared,
      );
      return file instanceof URL ? file : toBlob(file, sniff(file) ?? UNKNOWN_TYPE);
    });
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
