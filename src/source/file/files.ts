import { toXmppError } from '../../error.js';
import { ATTACHING } from '../../protocol/core/namespaces.js';
import { senderOf, unwrap } from '../../protocol/core/stanza.js';
import { child } from '../../xml/element.js';
import type { Core, Heard, Part } from '../core/part.js';
import { decide } from '../core/policy.js';
import type { Rooms } from '../room/rooms.js';
import { FileShelf } from './shelf.js';
import type { Upload, UploadOptions } from './upload.js';

const load = () =>
  import('./on-demand.js').catch((cause: unknown) => {
    throw toXmppError(cause, 'offline');
  });

/** Shared files. Their code loads when it is first needed, so a page of avatars has none of it. */
export class Files implements Part {
  readonly shelf: FileShelf;

  readonly #core: Core;
  readonly #rooms: Rooms;

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.shelf = new FileShelf(core.store, core.connection.web);
  }

  /** A message with a file's sources completes an earlier one, also if the host shows it no tag. */
  hear({ stanza }: Heard) {
    const { connection, lifetimes, options } = this.#core;
    const message = unwrap(stanza, connection.account);
    const from = child(message, 'attach-to', ATTACHING) && senderOf(message, connection.account);
    if (!from || decide(options.policy, { from }) === 'deny') return;
    const sender = {
      from,
      author: this.#rooms.authorOf(from, message),
      isRoom: this.#rooms.has(from),
    };
    const attach = lifetimes.memory.guard(({ attachSources }: Awaited<ReturnType<typeof load>>) =>
      attachSources(this.shelf, message, sender),
    );
    load().then(attach, () => {});
  }

  forget() {
    this.shelf.pairs.clear();
    this.shelf.hashes.clear();
  }

  async upload(file: Blob, options: UploadOptions): Promise<Upload> {
    const { account } = this.#core.connection;
    const mayKeep = this.#core.store.untilCleared.guard(() => true);
    return (await load()).upload(file, options, {
      ...this.#core,
      account,
      mayKeep,
      shelf: this.shelf,
    });
  }
}
