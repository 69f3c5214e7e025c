import { Lifetime } from '../utils/lifetime.js';
import { memoize } from '../utils/memoize.js';
import type { DataSource, SharedFileSource } from './core/data-source.js';
import { DEFAULT_TIMEOUT_MS } from './core/options.js';
import type { Policy } from './core/policy.js';
import { webTransport } from './core/transport.js';
import { FileDownloads } from './file/downloads.js';
import { FileResolver, useDownloads } from './file/file-resolver.js';
import { pageStore } from './page-source.js';

let resolver: FileResolver | undefined;

/** It uses the page's cache, and lives as long as the page. */
const defaultResolver = () =>
  (resolver ??= new FileResolver({
    store: pageStore(),
    transport: webTransport(),
    connection: { timeoutMs: DEFAULT_TIMEOUT_MS },
    lifetimes: { cache: new Lifetime(), transfers: new Lifetime() },
  }));

type Files = SharedFileSource &
  Required<Pick<SharedFileSource, 'resolveFile' | 'pairFiles' | 'transferTimeout'>>;

function defaultFiles(policy: Policy | undefined): Files {
  const files = defaultResolver();
  return {
    resolveFile: (request) => files.resolveFile(request, policy),
    peekFile: (file) => files.peekFile(file),
    watchFile: (file, changed) => files.watchFile(file, changed),
    pairFiles: (keys) => files.pairFiles(keys),
    canLinkTo: (url) => files.canLinkTo(url),
    transferTimeout: DEFAULT_TIMEOUT_MS,
  };
}

/** Whatever serves a source's files: the source itself if it has `resolveFile`, else the default. */
export const filesOf = memoize((source: DataSource): Files => {
  // A browser never repeats an `import()` that has failed, as it would while the user is offline.
  useDownloads(FileDownloads);
  if (!source.resolveFile) return defaultFiles(source.policy?.bind(source));
  if (source.pairFiles) return source as Files;
  return {
    resolveFile: source.resolveFile.bind(source),
    peekFile: source.peekFile?.bind(source),
    watchFile: source.watchFile?.bind(source),
    pairFiles: (keys) => defaultResolver().pairFiles(keys),
    transferTimeout: DEFAULT_TIMEOUT_MS,
  };
});
