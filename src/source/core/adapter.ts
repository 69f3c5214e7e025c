import type { Element } from '../../xml/element.js';
import type { StanzaInput } from '../../xml/read-stanza.js';
import type { Transport } from './transport.js';

/** The host's connection, as a source needs it. */
export interface ConnectionAdapter {
  /** The domain that the stream is open to, if the adapter can tell. */
  server?: () => string | undefined;
  /** Throws or rejects when there is no stream. Before sign-in it carries registration requests. */
  send(stanza: Element): void | Promise<void>;
  /** Starts telling the listener about the connection. Returns the function that stops it. */
  attach(listener: ConnectionListener): () => void;
  /** @internal Lets an adapter put its own transport in front of the web. */
  wrapTransport?(web: Transport): Transport;
}

/** What an adapter calls. Only `decorate` throws, and only if its input is not XML. */
export interface ConnectionListener {
  /**
   * The user is signed in under this full JID. Also call it on attaching after sign-in and on
   * resumption, with `resumed` where the library tells a resumed stream from a new session.
   */
  online(jid: string, resumed?: boolean): void;
  offline(): void;
  /** A stream is open, and the host has paused before signing in, as it does to register. */
  paused?(): void;
  /** Takes every incoming stanza. */
  receive(stanza: StanzaInput): void;
  /** Returns the reply to a request that the source handles. The adapter sends it. */
  answer(iq: StanzaInput): Element | undefined;
  /** Returns the host's outgoing presence as it should be sent. */
  decorate(presence: StanzaInput): Element;
  /**
   * The host has sent presence in this session that `decorate` has not seen: before the adapter
   * was attached, before a reload, or from another tab. Takes what is known of it, if anything:
   * the last broadcast, and a join for each room that the user is in. Call it after `online`.
   */
  catchUp?(presences: StanzaInput[]): void;
}
