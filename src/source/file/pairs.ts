import { Lru } from '../../cache/lru.js';
import type { PairKeys } from '../../protocol/file/pair-keys.js';
import { distinct, type FileSource } from '../../protocol/file/shared-file.js';
import { combineUndos, Watchers } from '../../utils/watchers.js';
import type { FilePairing } from '../core/data-source.js';

interface Pair {
  /** A tag has shown the message that describes the file. */
  isDescribed?: boolean;
  /** What later messages gave. */
  sources?: FileSource[];
}

const MAX_PAIRS = 10_000;

/** A long entry counts as several, so that a sender cannot fill the memory with few. */
const weightOf = (pair: Pair, key: string) => 1 + (JSON.stringify([key, pair]).length >> 9);

/** Matches the message that describes a file with the one that gives its sources, in any order. */
export class FilePairs {
  readonly #pairs = new Lru<Pair>(MAX_PAIRS, weightOf);
  readonly #watchers = new Watchers();

  /** Records one message's half of each pair, and returns a live view of the other halves. */
  pair({ attached, described }: PairKeys): FilePairing {
    const attachedKeys = attached.map(({ key }) => key);
    for (const { key, sources } of attached) {
      const known = this.#pairs.get(key)?.sources ?? [];
      const all = distinct([...known, ...sources], ({ url }) => url.href);
      if (all.length > known.length) this.#update(key, { sources: all });
    }
    for (const key of described.flat()) {
      if (!this.#pairs.get(key)?.isDescribed) this.#update(key, { isDescribed: true });
    }
    const allKeys = [...attachedKeys, ...described.flat()];
    return {
      isShownElsewhere: () =>
        attached.length > 0 && attachedKeys.every((key) => this.#pairs.get(key)?.isDescribed),
      addedSources: () =>
        described.map((keys) => keys.flatMap((key) => this.#pairs.get(key)?.sources ?? [])),
      watch: (changed) => combineUndos(allKeys.map((key) => this.#watchers.add(key, changed))),
    };
  }

  clear() {
    this.#pairs.clear();
  }

  #update(key: string, half: Pair) {
    this.#pairs.set(key, { ...this.#pairs.get(key), ...half });
    this.#watchers.notify(key);
  }
}
