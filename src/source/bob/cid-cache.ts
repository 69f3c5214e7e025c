import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { type ContentCache, type Entry, weightOf } from '../../cache/content-cache.js';
import { Lru } from '../../cache/lru.js';
import { Watchers } from '../../cache/watchers.js';
import { optional, quote, XmppError } from '../../error.js';
import { type BobData, bytesOf, cidKey, hashOf, readCid } from '../../protocol/bob/data.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { detach } from '../../xml/detach.js';

const MAX_UNVERIFIED_BYTES = 8 * 1024 * 1024;

export const noSender = (cid: string) =>
  new XmppError('not-found', `There is no sender to ask for ${quote(cid)}.`);

/** Where verified bytes go. */
interface Shelf {
  memory: ContentCache;
  /** Gives the function that writes to disk, unless that is cleared first. */
  saver?(): (hash: string, bytes: Bytes, expires: number) => void;
}

/**
 * The bytes at hand by cid: for everyone if they have its hash, else for their sender alone. A
 * sender is a full JID, or a person in a room.
 */
export class CidCache {
  readonly #store: Shelf;
  readonly #unverified = new Lru<Entry>(MAX_UNVERIFIED_BYTES, (e, key) => weightOf(e) + key.length);
  readonly #watchers = new Watchers();

  constructor(store: Shelf) {
    this.#store = store;
  }

  /** Keeps the data that came in a stanza. */
  keep(filled: Iterable<BobData>, sender: string | undefined) {
    for (const data of filled) optional(() => this.put(data.cid!, data, sender));
  }

  put(cid: string, data: BobData, sender: string | undefined) {
    if (data.maxAge === 0) return;
    const { memory } = this.#store;
    const bytes = bytesOf(data);
    const expires = Date.now() + (data.maxAge ?? Infinity) * 1000;
    const hash = data.dialect === DATA_ELEMENT ? undefined : hashOf(detach(cid));
    const write = this.#store.saver?.();
    const save = () => data.maxAge && write?.(hash!, bytes, expires);

    if (hash && hash === sha1(bytes)) {
      memory.put(bytes, expires);
      return void save();
    }
    if (sender) {
      this.#unverified.set(this.keyOf(cid, sender), { bytes, expires });
      this.notify(cid);
    }
    // The longer hashes take a moment, during which the bytes are their sender's alone.
    if (hash) memory.putChecked(hash, bytes, expires).then((ok) => ok && save(), console.error);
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
