import type { Watchers } from '../../../cache/watchers.js';
import { XmppError } from '../../../error.js';
import { bare, normalizeJid } from '../../../protocol/core/jid.js';
import { isRefusal } from '../../../protocol/core/stanza.js';
import type { AvatarDownloads } from '../downloads.js';
import type { Connection } from '../../core/connection.js';
import type { PublishOptions } from '../../core/data-source.js';
import { fitPhoto } from './fit-photo.js';
import type { OwnHash } from '../announcing/own-hash.js';
import { PictureChange } from './picture-change.js';

interface Parts {
  connection: Connection;
  connectionWatchers: Watchers;
  downloads: AvatarDownloads;
  ownHash?: OwnHash;
}

/** How things stood when the host asked. */
export interface Occasion {
  account?: string;
  untilCleared: AbortSignal;
}

/** Publishes one picture at a time, so that the last call is the one that stays. */
export class Publisher {
  readonly #parts: Parts;
  #queue: Promise<unknown> = Promise.resolve();
  /** A change of the user's picture whose last write got no answer. */
  #unfinished?: PictureChange;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.connectionWatchers.add('', () => this.#finish());
  }

  publish(file: Blob | null, options: PublishOptions, occasion: Occasion): Promise<string> {
    return this.#enqueue(async () => {
      const { connection, downloads, ownHash } = this.#parts;
      const { account, untilCleared } = occasion;
      const address = options.jid ? bare(normalizeJid(options.jid)) : account;
      const image = file === null ? null : await fitPhoto(file, options.size, options.maxBytes);
      if (!account || !address) throw new XmppError('offline', 'The account is not signed in.');

      const isOwn = address === account;
      const change = new PictureChange(connection, account, image, (hash) => {
        if (!untilCleared.aborted) downloads.learn(address, image?.bytes ?? null);
        if (isOwn) ownHash?.published(hash);
      });
      await (isOwn ? this.#changeOwn(change) : change.makeInRoom(address));
      return change.hash;
    });
  }

  async #changeOwn(change: PictureChange) {
    const { ownHash } = this.#parts;
    try {
      ownHash?.publishing(change.hash);
      await change.make();
      this.#unfinished = undefined;
    } catch (error) {
      if (change.hasWritten && isRefusal(error)) {
        ownHash?.read();
      } else if (change.hasWritten) {
        this.#unfinished = change;
        this.#finish();
      }
      throw error;
    }
  }

  /** Stream management may deliver a write whose answer was lost, which leaves half a change. */
  #finish() {
    const { connection, ownHash } = this.#parts;
    const change = this.#unfinished;
    if (!change || !connection.jid || connection.account !== change.account) return;
    void this.#enqueue(async () => {
      if (change !== this.#unfinished) return;
      // With no answer again, it waits for the next connection.
      await change.finish().catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
      });
      this.#unfinished = undefined;
      ownHash?.read();
    });
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }
}
