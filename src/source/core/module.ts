import type { Lifetime } from '../../utils/lifetime.js';
import type { Element } from '../../xml/element.js';
import type { XmppSourceOptions } from './options.js';
import type { Connection } from './requests/connection.js';
import type { Store } from './store.js';
import type { Transport } from './transport.js';

/** What every module of a source is given. */
export interface Core {
  readonly options: XmppSourceOptions;
  readonly connection: Connection;
  readonly transport: Transport;
  readonly store: Store;
  readonly lifetimes: {
    /** Ends when the user goes offline or comes online, and at `dispose()`. */
    readonly connection: Lifetime;
    /** Ends when another account signs in. */
    readonly account: Lifetime;
    /** Ends with the account and at `clear()`. Work that outlives it must not cache its result. */
    readonly cache: Lifetime;
    /** Ends with the account and at `dispose()`, which stops downloads and uploads. */
    readonly transfers: Lifetime;
  };
}

export interface Incoming {
  stanza: Element;
  /** The normalised sender, or undefined if that is no valid JID. */
  from: string | undefined;
  /** False for a stanza that the host gave to `ingest`, which may be old. */
  isLive: boolean;
}

/** Handles one subject, such as avatars. The session calls each hook on every module in turn. */
export interface SourceModule {
  /** Gets each stanza that is neither an error nor a reply to the source. */
  handleStanza?(incoming: Incoming): void;
  /** Gets each error. An error may echo what we sent, so its content says nothing of its sender. */
  handleError?(incoming: Incoming): void;
  /** Caches the bytes in a stanza, and learns nothing else from it. */
  cacheContent?(stanza: Element): void;
  /** Returns the reply to a `get` or a `set`, if this module is the one to answer it. */
  answer?(request: Element): Element | undefined;

  /** Gets a presence that the host is about to send, and returns it as it should go out. */
  decorate?(presence: Element): Element;
  /** Gets presences that the host sent without `decorate`. There may have been more. */
  catchUp?(presences: Element[]): void;

  /** `resumed` is true in a session that the source knows, and undefined if it cannot tell. */
  online?(resumed: boolean | undefined): void;
  /** Called when another account has signed in, or the host has called `clear()`. */
  reset?(): void;
  /** Called at `dispose()`. Tags keep what they show. */
  dispose?(): void;
}
