import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { type Entry, weightOf } from '../../cache/content-cache.js';
import { Lru } from '../../cache/lru.js';
import { optional, quote, XmppError } from '../../error.js';
import { type BobData, bytesOf, cidKey, hashOf, readCid } from '../../protocol/bob/data.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { copyString } from '../../utils/strings.js';
import { combineUndos, Watchers } from '../../utils/watchers.js';
import type { Store } from '../core/store.js';
import { isGuess } from '../room/history.js';

const MAX_UNVERIFIED_BYTES = 8 * 1024 * 1024;

export const noSender = (cid: string) =>
  new XmppError('not-found', `There is no sender to ask for ${quote(cid)}.`);

/**
 * Caches bytes by cid. Bytes that match the cid's hash serve every sender, and other bytes serve only
 * the sender that they came from. A sender is a full JID, or a person in a room.
 */
export class CidCache {
  readonly #store: Store;
  readonly #unverified = new Lru<Entry>(MAX_UNVERIFIED_BYTES, (e, key) => weightOf(e) + key.length);
  readonly #watchers = new Watchers();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Caches the data that came in a stanza. If its sender is a guess, only verified bytes are cached. */
  putInline(inline: Iterable<BobData>, sender: string | undefined) {
    const owner = isGuess(sender) ? undefined : sender;
    for (const data of inline) optional(() => this.put(data.cid!, data, owner));
  }

  put(cid: string, data: BobData, sender: string | undefined) {
    if (data.maxAge === 0) return;
    const bytes = bytesOf(data);
    const expires = Date.now() + (data.maxAge ?? Infinity) * 1000;
    const hash = data.dialect === DATA_ELEMENT ? undefined : hashOf(copyString(cid));
    const persist = !!data.maxAge;

    if (hash && hash === sha1(bytes)) {
      this.#store.memory.put(bytes, expires);
      if (persist) this.#store.save(hash, bytes, expires);
      return;
    }
    if (sender) {
      this.#unverified.set(this.keyOf(cid, sender), { bytes, expires });
      this.notify(cid);
    }
    // SHA-2 is checked asynchronously, and until then the bytes serve only their sender.
    if (hash) this.#store.putChecked(hash, bytes, { expires, persist }).catch(console.error);
  }

  peek(cid: string, sender: string | undefined): Bytes | undefined {
    const hash = hashOf(cid);
    const verified = hash && this.#store.memory.get(hash);
    if (verified) return verified;
    const entry = sender && this.#unverified.get(this.keyOf(cid, sender));
    return entry && entry.expires > Date.now() ? entry.bytes : undefined;
  }

  /** Two senders may use one cid for different bytes, so the key holds both. */
  keyOf(cid: string, sender: string): string {
    // Joining makes a new string, which keeps no stanza in memory.
    return [sender.length, sender, cidKey(cid)].join(' ');
  }

  watch(reference: string, changed: () => void): () => void {
    const cid = readCid(reference);
    const hash = hashOf(cid);
    return combineUndos([
      this.#watchers.add(cidKey(cid), changed),
      hash ? this.#store.memory.watch(hash, changed) : undefined,
    ]);
  }

  notify(cid: string) {
    this.#watchers.notify(cidKey(cid));
  }

  notifyAll() {
    this.#watchers.notifyAll();
  }

  clear() {
    this.#unverified.clear();
  }
}
