import { attempt, XmppError } from '../../protocol/error.js';
import { bare } from '../../protocol/jid.js';
import { isError, readError, senderOf } from '../../protocol/stanza.js';
import { attr, type Element } from '../../protocol/xml.js';
import { randomId } from '../../source/connection.js';
import type { DataSource } from '../../source/data-source.js';
import { listen } from '../common/events.js';
import type { Key } from './strings.js';

/** A message has no receipt. A refusal from the user's own server comes well within this. */
const BOUNCE_TIME = 600;

const offline = () => new XmppError('offline', 'There is no connection to the XMPP server.');

/** An error for which the dialog has words of its own. */
export const explained = (error: XmppError, words: Key) => Object.assign(error, { words });

export const wordsFor = (error: XmppError & { words?: Key }): Key =>
  error.words ?? (error.code === 'not-found' ? 'refused.unreachable' : `error.${error.code}`);

/** The connection, for as long as one launch lasts. */
export class Wire {
  readonly #source: DataSource;
  readonly #signal: AbortSignal;

  constructor(source: DataSource, signal: AbortSignal) {
    this.#source = source;
    this.#signal = signal;
  }

  async request(iq: Element): Promise<Element> {
    this.#signal.throwIfAborted();
    if (!this.#source.request) throw offline();
    return this.#source.request(iq);
  }

  /** Sends a message or presence, and waits a moment for it to be refused. */
  async deliver(stanza: Element) {
    const id = (stanza.attrs.id ??= randomId()) as string;
    const to = bare(attr(stanza, 'to')!);
    this.#signal.throwIfAborted();
    await this.exchange(stanza, BOUNCE_TIME, (reply) => {
      // A bounce comes from the recipient's address, or from a server.
      const from = bare(senderOf(reply) ?? to);
      const isOurs = attr(reply, 'id') === id && (from === to || !from.includes('@'));
      if (isOurs && isError(reply)) throw readError(reply);
      return undefined;
    }).catch((error: unknown) => {
      // Closing the dialog does not call it back.
      if (!this.#signal.aborted) throw error;
    });
  }

  /**
   * Sends a stanza, if any, and gives each that comes to `read` until that returns one or
   * throws. Undefined once the time is up.
   */
  async exchange(
    stanza: Element | undefined,
    ms: number,
    read: (reply: Element) => Element | undefined,
  ): Promise<Element | undefined> {
    const source = this.#source;
    const signal = this.#signal;
    signal.throwIfAborted();
    if (!source.send || !source.watchStanzas) throw offline();
    let stops: ((() => void) | undefined)[] = [];
    return new Promise<Element | undefined>((resolve, reject) => {
      const timer = setTimeout(resolve, ms);
      stops = [
        () => clearTimeout(timer),
        source.watchStanzas!((reply) => {
          const result = attempt(() => read(reply));
          if (result instanceof XmppError) reject(result);
          else if (result) resolve(result);
        }),
        source.watchConnection?.(() => source.jid ?? reject(offline())),
        listen(signal, { abort: reject }),
      ];
      if (stanza) source.send!(stanza).catch(reject);
    }).finally(() => stops.forEach((stop) => stop?.()));
  }
}
