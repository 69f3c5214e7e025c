import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { type Entry, weightOf } from '../../cache/content-cache.js';
import { Lru } from '../../cache/lru.js';
import { optional, quote, XmppError } from '../../error.js';
import { type BobData, bytesOf, cidKey, hashOf, readCid } from '../../protocol/bob/data.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { copyString } from '../../utils/strings.js';
import { Watchers } from '../../utils/watchers.js';
import type { Store } from '../core/store.js';

const MAX_UNVERIFIED_BYTES = 8 * 1024 * 1024;

export const noSender = (cid: string) =>
  new XmppError('not-found', `There is no sender to ask for ${quote(cid)}.`);

/**
 * The bytes at hand by cid: for everyone if they have its hash, else for their sender alone. A
 * sender is a full JID, or a person in a room.
 */
export class CidCache {
  readonly #store: Store;
  readonly #unverified = new Lru<Entry>(MAX_UNVERIFIED_BYTES, (e, key) => weightOf(e) + key.length);
  readonly #watchers = new Watchers();

  constructor(store: Store) {
    this.#store = store;
  }

  /** Keeps the data that came in a stanza. */
  keep(filled: Iterable<BobData>, sender: string | undefined) {
    for (const data of filled) optional(() => this.put(data.cid!, data, sender));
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
    // The longer hashes take a moment, during which the bytes are their sender's alone.
    if (hash) this.#store.putChecked(hash, bytes, { expires, persist }).catch(console.error);
  }

  peek(cid: string, sender: string | undefined): Bytes | undefined {
    const hash = hashOf(cid);
    const verified = hash && this.#store.memory.get(hash);
    if (verified) return verified;
    const entry = sender && this.#unverified.get(this.keyOf(cid, sender));
    return entry && entry.expires > Date.now() ? entry.bytes : undefined;
  }

  /** Names a cid as this sender means it. */
  keyOf(cid: string, sender: string): string {
    // Joining makes a new string, which keeps no stanza in memory.
    return [sender.length, sender, cidKey(cid)].join(' ');
  }

  watch(reference: string, changed: () => void): () => void {
    const cid = readCid(reference);
    const hash = hashOf(cid);
    const stop = this.#watchers.add(cidKey(cid), changed);
    const stopAwaiting = hash ? this.#store.memory.watch(hash, changed) : undefined;
    return () => {
      stop();
      stopAwaiting?.();
    };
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
