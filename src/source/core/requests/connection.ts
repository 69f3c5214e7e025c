import { offline, toXmppError, XmppError } from '../../../error.js';
import { bare, isSameJid, splitJid, validJid } from '../../../protocol/core/jid.js';
import { PREAUTH, REGISTER } from '../../../protocol/core/namespaces.js';
import { isError, readError, senderOf } from '../../../protocol/core/stanza.js';
import { attr, child, type Element } from '../../../xml/element.js';
import type { ConnectionAdapter } from '../adapter.js';
import { randomId } from './random-id.js';
import { Slots } from './slots.js';

/** Why a request that nobody waited for was never sent. */
export const UNWANTED = new Error('Nobody waits for this request.');

interface Pending {
  to?: string;
  settle(outcome: Element | Error): void;
}

/** Sends stanzas, and matches replies to requests. */
export class Connection {
  /** The user's full JID while online. */
  jid?: string;
  /** The user's bare JID, also while offline. */
  account?: string;
  /** Milliseconds for one request. */
  readonly timeout: number;

  readonly #adapter?: ConnectionAdapter;
  readonly #slots = new Slots();
  readonly #pending = new Map<string, Pending>();
  #isClosed = false;

  constructor(adapter: ConnectionAdapter | undefined, timeout: number) {
    this.#adapter = adapter;
    this.timeout = timeout;
  }

  get web() {
    return this.#adapter?.web;
  }

  async send(stanza: Element) {
    if (!this.#canSend(stanza)) throw offline();
    try {
      await this.#adapter!.send(stanza);
    } catch (error) {
      throw toXmppError(error, 'offline');
    }
  }

  /** A request with `isWanted` is in the background: it waits its turn, and may lose its point. */
  request(iq: Element, isWanted?: () => boolean): Promise<Element> {
    return new Promise((resolve, reject) => {
      if (!this.#canSend(iq)) throw offline();
      const id = randomId();
      const to = attr(iq, 'to');
      let timer: ReturnType<typeof setTimeout>;
      let release = () => {};
      const settle = (outcome: Element | Error) => {
        this.#pending.delete(id);
        clearTimeout(timer);
        release();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const start = () => {
        if (isWanted?.() === false) settle(UNWANTED);
        if (!this.#pending.has(id)) return undefined;
        const silence = `${to ?? 'The server'} did not answer within ${this.timeout} ms.`;
        timer = setTimeout(() => settle(new XmppError('timeout', silence)), this.timeout);
        return new Promise<void>((done) => {
          release = done;
          this.send(iq.attr('id', id)).catch(settle);
        });
      };
      const peer = validJid(to) ?? to;
      this.#pending.set(id, { to: peer, settle });
      if (isWanted) this.#slots.add(peer ?? '', start);
      else void start();
    });
  }

  /** Ends the request that a stanza replies to, if any. `fault` is why it could not be read. */
  settle(reply: Element, fault?: XmppError): boolean {
    const pending = this.#pending.get(attr(reply, 'id') ?? '');
    const isReply = reply.name === 'iq' && (isError(reply) || attr(reply, 'type') === 'result');
    if (!pending || !isReply || !this.#isFrom(reply, pending.to)) return false;
    pending.settle(fault ?? (isError(reply) ? readError(reply) : reply));
    return true;
  }

  goOffline() {
    this.jid = undefined;
    for (const pending of [...this.#pending.values()]) pending.settle(offline());
  }

  close() {
    this.#isClosed = true;
    this.goOffline();
  }

  /** Before sign-in, a server closes the stream on anything but registration. */
  #canSend(stanza: Element) {
    const payload = child(stanza, 'query', REGISTER) ?? child(stanza, 'preauth', PREAUTH);
    const isRegistration = payload && !attr(stanza, 'to')?.includes('@');
    return this.#adapter && !this.#isClosed && (this.jid ?? isRegistration);
  }

  #isFrom(reply: Element, to: string | undefined): boolean {
    // Before sign-in, only the server can reach us.
    if (!this.jid) return !to || !attr(reply, 'from') || isSameJid(senderOf(reply), to);
    const account = bare(this.jid);
    if (attr(reply, 'from')) return isSameJid(senderOf(reply), to ?? account);
    return !to || isSameJid(to, account) || isSameJid(to, splitJid(account).domain);
  }
}
