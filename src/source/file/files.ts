import { importFailed, offline } from '../../error.js';
import { splitJid } from '../../protocol/core/jid.js';
import { ATTACHING } from '../../protocol/core/namespaces.js';
import { senderOf, unwrap } from '../../protocol/core/stanza.js';
import { child, type Element } from '../../xml/element.js';
import type { Upload, UploadOptions } from '../core/data-source.js';
import type { Core, Incoming, SourceModule } from '../core/module.js';
import { decide } from '../core/policy.js';
import type { Rooms } from '../room/rooms.js';
import { FileResolver } from './file-resolver.js';
import type { UploadServices } from './upload-services.js';

/** Adds what needs the connection to the file resolver: uploads, and sources that come later. */
export class Files implements SourceModule {
  readonly resolver: FileResolver;

  readonly #core: Core;
  readonly #rooms: Rooms;
  #services?: UploadServices;

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.resolver = new FileResolver(core);
    core.lifetimes.connection.onEnd(() => (this.#services = undefined));
  }

  /** A message with a file's sources completes an earlier one, even if the host gives it no tag. */
  handleStanza({ stanza }: Incoming) {
    const { connection, options } = this.#core;
    const message = unwrap(stanza, connection.account);
    const from = child(message, 'attach-to', ATTACHING) && senderOf(message, connection.account);
    if (!from || decide(options.policy, { from }) === 'deny') return;
    this.#recordSources(message, from).catch(console.error);
  }

  upload(file: Blob, options: UploadOptions): Promise<Upload> {
    const { connection, transport, lifetimes } = this.#core;
    const { account } = connection;
    const untilCleared = lifetimes.cache.signal;
    return this.resolver.transfer(options.signal, async (signal) => {
      const { upload, UploadServices } = await import('./upload.js').catch(importFailed);
      signal.throwIfAborted();
      if (!account) throw offline();
      const services = (this.#services ??= new UploadServices(
        connection,
        splitJid(account).domain,
      ));
      const context = { connection, transport, services, untilCleared, cache: this.resolver.cache };
      return upload(file, { ...options, signal }, context);
    });
  }

  async #recordSources(message: Element, from: string) {
    const author = this.#rooms.authorOf(from, message);
    const sender = { from, author, isRoom: this.#rooms.has(from) };
    const { signal } = this.#core.lifetimes.cache;
    const { readPairKeys } = await import('../../protocol/file/pair-keys.js');
    if (!signal.aborted) this.resolver.pairs.pair(readPairKeys(message, [], sender));
  }
}
