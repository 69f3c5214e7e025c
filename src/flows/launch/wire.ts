import { attempt, offline, XmppError } from '../../error.js';
import { bare, isSameJid } from '../../protocol/core/jid.js';
import { isError, pingRequest, readError, senderOf } from '../../protocol/core/stanza.js';
import type { RoomSource, SendingSource } from '../../source/core/data-source.js';
import { randomId } from '../../utils/strings.js';
import { attr, type Element } from '../../xml/element.js';

/** A message has no receipt. A refusal from the user's own server comes well within this. */
const BOUNCE_TIME = 600;

/** What launching needs of a data source. */
export type LaunchSource = SendingSource & RoomSource;

/** The connection, for as long as one launch lasts. */
export class Wire {
  readonly source: LaunchSource;
  readonly #signal: AbortSignal;

  constructor(source: LaunchSource, signal: AbortSignal) {
    this.source = source;
    this.#signal = signal;
  }

  async request(iq: Element): Promise<Element> {
    this.#signal.throwIfAborted();
    if (!this.source.request) throw offline();
    return this.source.request(iq);
  }

  /** Sends messages or presence, and resolves once the server has them and none was refused. */
  async deliver(...stanzas: Element[]) {
    const receivers = new Map(
      stanzas.map((stanza) => [(stanza.attrs.id ??= randomId()), bare(attr(stanza, 'to')!)]),
    );
    const read = (reply: Element) => {
      const to = receivers.get(attr(reply, 'id'));
      // A bounce comes from the recipient's address, or from a server.
      const from = bare(senderOf(reply) ?? '');
      if (to && isError(reply) && (isSameJid(from, to) || !from.includes('@')))
        throw readError(reply);
      return undefined;
    };
    this.#signal.throwIfAborted();
    const bounces = this.exchange(stanzas, BOUNCE_TIME, read).catch((error: unknown) => {
      // Closing the dialog does not call them back.
      if (!this.#signal.aborted) throw error;
    });
    await Promise.all([bounces, this.#roundTrip()]);
  }

  /**
   * Sends stanzas, and gives each that comes to `read` until that returns one or throws. Undefined
   * once the time is up. `gaveUp` is called then, and when the launch is given up.
   */
  async exchange(
    stanzas: Element[],
    ms: number,
    read: (reply: Element) => Element | undefined,
    gaveUp?: () => void,
  ): Promise<Element | undefined> {
    const { source } = this;
    const signal = this.#signal;
    signal.throwIfAborted();
    if (!source.send || !source.watchStanzas) throw offline();
    let stops: ((() => void) | undefined)[] = [];
    return new Promise<Element | undefined>((resolve, reject) => {
      const giveUp = () => {
        gaveUp?.();
        if (signal.aborted) reject(signal.reason as Error);
        else resolve(undefined);
      };
      const timer = setTimeout(giveUp, ms);
      signal.addEventListener('abort', giveUp);
      const stopWaiting = () => {
        clearTimeout(timer);
        signal.removeEventListener('abort', giveUp);
      };
      stops = [
        stopWaiting,
        source.watchStanzas!((reply) => {
          const result = attempt(() => read(reply));
          // At once, since the host hears this stanza next and may close the dialog.
          if (result) stopWaiting();
          if (result instanceof XmppError) reject(result);
          else if (result) resolve(result);
        }),
        source.watchConnection?.(() => source.jid ?? reject(offline())),
      ];
      for (const stanza of stanzas) source.send!(stanza).catch(reject);
    }).finally(() => stops.forEach((stop) => stop?.()));
  }

  /** A server reads in order, so any answer shows that it has what was sent before. */
  async #roundTrip() {
    await this.source.request?.(pingRequest()).catch((error: XmppError) => {
      if (!error.condition) throw error;
    });
  }
}
