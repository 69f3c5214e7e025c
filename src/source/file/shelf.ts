import type { Bytes } from '../../bytes/base64.js';
import { Lru } from '../../cache/lru.js';
import { Watchers } from '../../cache/watchers.js';
import type { FileSource } from '../../protocol/file/shared-file.js';
import type { WebStandIn } from '../core/adapter.js';
import type { Store } from '../core/store.js';

/** What is known of a file that one message describes and another gives the sources of. */
export interface Pair {
  /** A tag has shown the first message. */
  isDescribed?: boolean;
  sources?: FileSource[];
}

const MAX_ENTRIES = 10_000;

/** What the tags that show files share: a source's cache, and what other messages have said. */
export class FileShelf {
  readonly store: Store;
  readonly web?: WebStandIn;
  /** An entry weighs one, and more if it is long. */
  readonly pairs = new Lru<Pair>(
    MAX_ENTRIES,
    (pair, key) => 1 + (JSON.stringify([key, pair]).length >> 9),
  );
  readonly pairWatchers = new Watchers();
  /** By where a file came from, for the many clients that send no hash. */
  readonly hashes = new Lru<string>(MAX_ENTRIES);
  /** The bytes that did not come in a stanza. */
  readonly transferred = new WeakSet<Bytes>();

  constructor(store: Store, web?: WebStandIn) {
    this.store = store;
    this.web = web;
    // Vue puts no proxy around a sealed object, and private members fail behind one.
    Object.seal(this);
  }
}
