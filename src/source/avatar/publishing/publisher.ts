import type { Bytes } from '../../../bytes/base64.js';
import { logIfBug, XmppError } from '../../../error.js';
import { bare, normalizeJid } from '../../../protocol/core/jid.js';
import { isRefusal } from '../../../protocol/core/stanza.js';
import type { PublishOptions } from '../../core/data-source.js';
import type { Connection } from '../../core/requests/connection.js';
import type { OwnHash } from '../announcing/own-hash.js';
import { fitPhoto } from './fit-photo.js';
import { PictureChange } from './picture-change.js';

/** What was true when the host called `publishAvatar`. The account may change while the call waits. */
export interface PublishContext {
  account?: string;
  /** Makes the tags show the stored picture, unless the source was cleared after the call. */
  show: (address: string, bytes: Bytes | null) => void;
}

/** Publishes one picture at a time, so that the last call wins. */
export class Publisher {
  readonly #connection: Connection;
  readonly #ownHash?: OwnHash;
  #queue: Promise<unknown> = Promise.resolve();
  /** A change of the user's picture whose last write got no answer. */
  #unfinished?: PictureChange;

  constructor(connection: Connection, ownHash: OwnHash | undefined) {
    this.#connection = connection;
    this.#ownHash = ownHash;
  }

  publish(file: Blob | null, options: PublishOptions, context: PublishContext): Promise<string> {
    return this.#enqueue(async () => {
      const { account, show } = context;
      const address = options.jid ? bare(normalizeJid(options.jid)) : account;
      const image = file === null ? null : await fitPhoto(file, options.size, options.maxBytes);
      if (!account || !address) throw new XmppError('offline', 'The account is not signed in.');

      const isOwn = address === account;
      const change = new PictureChange(this.#connection, account, image, (hash) => {
        show(address, image?.bytes ?? null);
        if (isOwn) this.#ownHash?.handlePublished(hash);
      });
      await (isOwn ? this.#changeOwn(change) : change.applyToRoom(address));
      return change.hash;
    });
  }

  /** Stream management may deliver a write whose answer was lost, which leaves half a change. */
  finishInterrupted() {
    const { jid, account } = this.#connection;
    const change = this.#unfinished;
    if (!change || !jid || account !== change.account) return;
    this.#enqueue(async () => {
      if (change !== this.#unfinished) return;
      // If there is no answer again, the change stays unfinished until the next connection.
      await change.finish().catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
      });
      this.#unfinished = undefined;
      this.#ownHash?.readVCard();
    }).catch(logIfBug);
  }

  async #changeOwn(change: PictureChange) {
    try {
      this.#ownHash?.handlePublishing(change.hash);
      await change.applyToAccount();
      this.#unfinished = undefined;
    } catch (error) {
      if (change.hasWritten && isRefusal(error)) {
        this.#ownHash?.readVCard();
      } else if (change.hasWritten) {
        this.#unfinished = change;
        this.finishInterrupted();
      }
      throw error;
    }
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }
}
