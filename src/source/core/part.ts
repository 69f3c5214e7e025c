import type { Lifetime } from '../../cache/lifetime.js';
import type { Element } from '../../xml/element.js';
import type { XmppSourceOptions } from './options.js';
import type { Connection } from './requests/connection.js';
import type { Store } from './store.js';

/** What every part of a source is given. */
export interface Core {
  readonly options: XmppSourceOptions;
  readonly connection: Connection;
  readonly store: Store;
  readonly lifetimes: {
    /** Ends when the user goes offline, and when they come online. */
    readonly connection: Lifetime;
    /** Ends when another account signs in. */
    readonly account: Lifetime;
    /** Ends with the account, and at `clear()`. */
    readonly memory: Lifetime;
  };
}

export interface Heard {
  stanza: Element;
  /** Normalised. Undefined if it is no valid JID. */
  from: string | undefined;
  /** It has just come over the connection. What the host ingests may be old. */
  isLive: boolean;
}

/** A subject's share of a source. The session calls each hook on every part, in the list's order. */
export interface Part {
  /** A stanza came that is neither an error nor a reply to the source. */
  hear?(heard: Heard): void;
  /** An error came. It may echo what was sent, so its content says nothing of its sender. */
  hearError?(heard: Heard): void;
  /** Takes the bytes in a stanza, and learns nothing else from it. */
  keep?(stanza: Element): void;
  /** The reply to a `get` or a `set`, if it is this part's to answer. */
  answer?(request: Element): Element | undefined;

  /** The host is about to send this presence. Returns it as it should go out. */
  decorate?(presence: Element): Element;
  /** The host has sent presence unseen: these, and perhaps more. */
  catchUp?(presences: Element[]): void;

  /** `resumed` is true in a session that the source knows, and undefined if it cannot tell. */
  online?(resumed: boolean | undefined): void;
  /** Another account has signed in, or the host has called `clear()`. */
  forget?(): void;
  /** The host lets go of the source. Tags keep what they show. */
  dispose?(): void;
}
