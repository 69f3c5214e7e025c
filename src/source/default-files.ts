import { Lifetime } from '../utils/lifetime.js';
import { memoize } from '../utils/memoize.js';
import type { DataSource, SharedFileSource } from './core/data-source.js';
import { webTransport } from './core/transport.js';
import { FileResolver } from './file/file-resolver.js';
import { pageStore } from './page-source.js';

let resolver: FileResolver | undefined;

/** It uses the page's cache, and lives as long as the page. */
const defaultResolver = () =>
  (resolver ??= new FileResolver({
    store: pageStore(),
    transport: webTransport(),
    lifetimes: { cache: new Lifetime(), transfers: new Lifetime() },
  }));

type Files = SharedFileSource & Required<Pick<SharedFileSource, 'resolveFile' | 'pairFiles'>>;

/** Whatever serves a source's files: the source itself if it has `resolveFile`, else the default. */
export const filesOf = memoize((source: DataSource): Files => {
  if (!source.resolveFile) return defaultResolver();
  if (source.pairFiles) return source as Files;
  return {
    resolveFile: source.resolveFile.bind(source),
    peekFile: source.peekFile?.bind(source),
    watchFile: source.watchFile?.bind(source),
    pairFiles: (keys) => defaultResolver().pairFiles(keys),
  };
});
