import { toBlob } from '../bytes/blob.js';
import { readSha1 } from '../bytes/hash.js';
import { pageCache } from '../cache/content-cache.js';
import { offline } from '../error.js';
import { hint } from '../hints/hint.js';
import { filledData, readCid } from '../protocol/bob/data.js';
import { validJid } from '../protocol/core/jid.js';
import { senderOf, unwrap } from '../protocol/core/stanza.js';
import { isFromRoom, readPerson } from '../protocol/room/muc.js';
import { after } from '../utils/async.js';
import type { Element } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';
import { cachePhoto } from './avatar/cache-photo.js';
import { CidCache, noSender } from './bob/cid-cache.js';
import type { CidRequest, DataSource } from './core/data-source.js';
import { Store } from './core/store.js';
import { isFromHistory, markAsGuess } from './room/history.js';

/** Tags wait this long for a source, because a framework may provide it after it has rendered them. */
const SOURCE_TIMEOUT_MS = 2000;

let store: Store | undefined;
let source: DataSource | undefined;

export const pageStore = () => (store ??= new Store(pageCache(), false));

/** The source for tags that have no provider. It has the page's cache, and no connection. */
export const pageSource = () => (source ??= createSource());

const untilReady = (signal: AbortSignal) =>
  new Promise<boolean>((resolve) => {
    signal.addEventListener('abort', () => resolve(false));
    after(SOURCE_TIMEOUT_MS, signal, () => {
      hint('noSource');
      resolve(false);
    });
  });

function rejectOffline() {
  hint('noSource');
  return Promise.reject(offline());
}

function authorOf(from: string, stanza?: Element) {
  if (!stanza) return undefined;
  const isRoomHistory = isFromRoom(stanza) && isFromHistory(stanza);
  return readPerson(stanza, from) ?? (isRoomHistory ? markAsGuess(from) : undefined);
}

function createSource(): DataSource {
  const memory = pageCache();
  const cids = new CidCache(pageStore());
  const peekAvatar = ({ hash }: { hash?: string }) => memory.get(readSha1(hash) ?? '');
  const peekCid = ({ cid, from, author }: Omit<CidRequest, 'signal'>) =>
    cids.peek(readCid(cid), author ?? validJid(from));

  return {
    peekAvatar,
    peekCid,
    authorOf,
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
      const from = senderOf(message);
      cids.putInline(filledData(message).values(), from && (authorOf(from, message) ?? from));
      cachePhoto(stanza, memory);
    },
    untilReady,
    publishAvatar: rejectOffline,
    request: rejectOffline,
  };
}
