import { readSha1 } from '../bytes/hash.js';
import { toBlob } from '../bytes/sniff.js';
import { pageCache } from '../cache/content-cache.js';
import { offline } from '../error.js';
import { inlineData, readCid } from '../protocol/bob/data.js';
import { senderOf, unwrap } from '../protocol/core/stanza.js';
import { readStanza } from '../xml/read-stanza.js';
import { keepPhoto } from './avatar/keep-photo.js';
import { CidCache, noSender } from './bob/cid-cache.js';
import type { DataSource } from './core/data-source.js';

let source: DataSource | undefined;

/** What serves the tags that have no provider: the page's cache, and no connection. */
export const pageSource = () => (source ??= createSource());

function createSource(): DataSource {
  const memory = pageCache();
  const cids = new CidCache({ memory });
  const peekAvatar = ({ hash }: { hash?: string }) => memory.get(readSha1(hash) ?? '');
  const peekCid = ({ cid, from }: { cid: string; from?: string }) => cids.peek(readCid(cid), from);

  return {
    peekAvatar,
    peekCid,
    resolveAvatar(request) {
      const bytes = peekAvatar(request);
      return bytes ? Promise.resolve(bytes).then(toBlob) : Promise.reject(offline());
    },
    resolveCid(request) {
      const bytes = peekCid(request);
      if (bytes) return Promise.resolve(bytes).then(toBlob);
      return Promise.reject(request.from ? offline() : noSender(readCid(request.cid)));
    },
    watchCid: (cid, changed) => cids.watch(cid, changed),
    keepContent(input) {
      const stanza = readStanza(input);
      const message = unwrap(stanza);
      cids.keep(inlineData(message), senderOf(message));
      keepPhoto(stanza, memory);
    },
    publishAvatar: () => Promise.reject(offline()),
    request: () => Promise.reject(offline()),
  };
}
