import { importFailed, logIfBug } from '../../../error.js';
import type { PublishOptions } from '../../core/data-source.js';
import type { Core, SourceModule } from '../../core/module.js';
import type { Announcer } from '../announcing/announcer.js';
import type { Avatars } from '../avatars.js';
import type { PublishContext, Publisher } from './publisher.js';

/** Loads the publisher when it is first needed, since most visits never publish. */
export class Publishing implements SourceModule {
  readonly #core: Core;
  readonly #avatars: Avatars;
  readonly #announcer?: Announcer;
  #publisher?: Promise<Publisher>;

  constructor(core: Core, avatars: Avatars, announcer: Announcer | undefined) {
    this.#core = core;
    this.#avatars = avatars;
    this.#announcer = announcer;
  }

  online() {
    this.#publisher?.then((publisher) => publisher.finishInterrupted()).catch(logIfBug);
  }

  async publish(photo: Blob | null, options: PublishOptions): Promise<string> {
    const { connection, lifetimes } = this.#core;
    const { signal } = lifetimes.cache;
    const context: PublishContext = {
      account: connection.account,
      show: (address, bytes) => {
        if (!signal.aborted) this.#avatars.downloads.setCurrentPhoto(address, bytes);
      },
    };
    return (await (this.#publisher ??= this.#load())).publish(photo, options, context);
  }

  async #load(): Promise<Publisher> {
    try {
      const { Publisher } = await import('./publisher.js');
      return new Publisher(this.#core.connection, this.#announcer?.ownHash);
    } catch (cause) {
      this.#publisher = undefined;
      return importFailed(cause);
    }
  }
}
