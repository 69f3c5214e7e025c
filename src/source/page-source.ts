import { readSha1 } from '../bytes/hash.js';
import { toBlob } from '../bytes/sniff.js';
import { pageCache } from '../cache/content-cache.js';
import { offline } from '../error.js';
import { hint } from '../hints/hint.js';
import { filledData, readCid } from '../protocol/bob/data.js';
import { validJid } from '../protocol/core/jid.js';
import { senderOf, unwrap } from '../protocol/core/stanza.js';
import { readPerson } from '../protocol/room/muc.js';
import { readStanza } from '../xml/read-stanza.js';
import { keepPhoto } from './avatar/keep-photo.js';
import { CidCache, noSender } from './bob/cid-cache.js';
import type { CidRequest, DataSource } from './core/data-source.js';

/** A host may provide its source just after its tags, as from an effect. */
const PATIENCE = 2000;

let source: DataSource | undefined;

/** What serves the tags that have no provider: the page's cache, and no connection. */
export const pageSource = () => (source ??= createSource());

async function untilReady(signal: AbortSignal) {
  await new Promise((resolve) => setTimeout(resolve, PATIENCE));
  // A tag that has got a source no longer waits for this one.
  if (!signal.aborted) hint('noSource');
  return false;
}

function refuse() {
  hint('noSource');
  return Promise.reject(offline());
}

function createSource(): DataSource {
  const memory = pageCache();
  const cids = new CidCache({ memory });
  const peekAvatar = ({ hash }: { hash?: string }) => memory.get(readSha1(hash) ?? '');
  const peekCid = ({ cid, from, author }: Omit<CidRequest, 'signal'>) =>
    cids.peek(readCid(cid), author ?? validJid(from));

  return {
    peekAvatar,
    peekCid,
    authorOf: (from, stanza) => stanza && readPerson(stanza, from),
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
      cids.keep(filledData(message).values(), from && (readPerson(message, from) ?? from));
      keepPhoto(stanza, memory);
    },
    untilReady,
    publishAvatar: refuse,
    request: refuse,
  };
}
