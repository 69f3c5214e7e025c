import { attempt, offline, XmppError } from '../../error.js';
import { bare, isSameJid } from '../../protocol/core/jid.js';
import { isError, pingRequest, readError, senderOf } from '../../protocol/core/stanza.js';
import type { RoomSource, SendingSource } from '../../source/core/data-source.js';
import { after } from '../../utils/async.js';
import { randomId } from '../../utils/strings.js';
import { attr, type Element } from '../../xml/element.js';
import { request } from '../request.js';

/** A message has no receipt, so we wait this long for the user's own server to bounce it. */
const BOUNCE_WAIT_MS = 600;

/** The parts of a data source that a launch uses. */
export type LaunchSource = SendingSource & RoomSource;

/** Sends a launch's stanzas through a source, until the signal aborts. */
export class LaunchConnection {
  readonly source: LaunchSource;
  readonly #signal: AbortSignal;

  constructor(source: LaunchSource, signal: AbortSignal) {
    this.source = source;
    this.#signal = signal;
  }

  async request(iq: Element): Promise<Element> {
    this.#signal.throwIfAborted();
    return request(this.source, iq);
  }

  /** Sends messages or presence, and resolves once the server has them and none was refused. */
  async deliver(...stanzas: Element[]) {
    const recipientsById = new Map(
      stanzas.map((stanza) => [(stanza.attrs.id ??= randomId()), bare(attr(stanza, 'to')!)]),
    );
    const throwIfBounce = (reply: Element) => {
      const to = recipientsById.get(attr(reply, 'id'));
      // A bounce comes from the recipient's address, or from a server.
      const from = bare(senderOf(reply) ?? '');
      if (to && isError(reply) && (isSameJid(from, to) || !from.includes('@')))
        throw readError(reply);
      return undefined;
    };
    this.#signal.throwIfAborted();
    const waiting = this.sendAndWait(stanzas, BOUNCE_WAIT_MS, throwIfBounce);
    const bounces = waiting.catch((error: unknown) => {
      // The stanzas are already sent, so closing the dialog does not make this a failure.
      if (!this.#signal.aborted) throw error;
    });
    await Promise.all([bounces, this.#roundTrip()]);
  }

  /**
   * Sends stanzas, and passes each incoming stanza to `readReply` until that returns one or throws.
   * Resolves to undefined on a timeout. `onGiveUp` is called on a timeout and on an abort.
   */
  async sendAndWait(
    stanzas: Element[],
    timeoutMs: number,
    readReply: (stanza: Element) => Element | undefined,
    onGiveUp?: () => void,
  ): Promise<Element | undefined> {
    const { source } = this;
    const signal = this.#signal;
    signal.throwIfAborted();
    if (!source.send || !source.watchStanzas) throw offline();
    const waiting = new AbortController();
    let unwatchStanzas: (() => void) | undefined;
    let unwatchConnection: (() => void) | undefined;
    return new Promise<Element | undefined>((resolve, reject) => {
      const giveUp = () => {
        onGiveUp?.();
        if (signal.aborted) reject(signal.reason as Error);
        else resolve(undefined);
      };
      after(timeoutMs, waiting.signal, giveUp);
      signal.addEventListener('abort', giveUp, { signal: waiting.signal });
      unwatchStanzas = source.watchStanzas!((stanza) => {
        const result = attempt(() => readReply(stanza));
        // `finally` is too late: the host gets this stanza next, and may close the dialog.
        if (result) waiting.abort();
        if (result instanceof XmppError) reject(result);
        else if (result) resolve(result);
      });
      unwatchConnection = source.watchConnection?.(
        () => source.jid ?? reject(Object.assign(offline(), { mayHaveRun: true })),
      );
      for (const stanza of stanzas) source.send!(stanza).catch(reject);
    }).finally(() => {
      waiting.abort();
      unwatchStanzas?.();
      unwatchConnection?.();
    });
  }

  /** Pings the server. It handles stanzas in order, so any reply proves that it has ours. */
  async #roundTrip() {
    await this.source.request?.(pingRequest()).catch((error: XmppError) => {
      if (!error.condition) throw error;
    });
  }
}
