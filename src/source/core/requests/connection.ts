import { offline, toXmppError, XmppError } from '../../../error.js';
import { bare, isSameJid, splitJid, validJid } from '../../../protocol/core/jid.js';
import { PREAUTH, REGISTER } from '../../../protocol/core/namespaces.js';
import { isError, readError, senderOf } from '../../../protocol/core/stanza.js';
import type { Lifetime } from '../../../utils/lifetime.js';
import { randomId } from '../../../utils/strings.js';
import { attr, child, type Element } from '../../../xml/element.js';
import type { ConnectionAdapter } from '../adapter.js';
import { RequestQueue } from './request-queue.js';

interface PendingRequest {
  to?: string;
  settle(outcome: Element | Error): void;
}

/** Sends stanzas, and matches replies to requests. */
export class Connection {
  /** The user's full JID while online. */
  jid?: string;
  /** The user's bare JID, also while offline. */
  account?: string;
  readonly timeoutMs: number;

  /** Undefined once the connection is closed. */
  #adapter?: ConnectionAdapter;
  readonly #queue = new RequestQueue();
  readonly #pending = new Map<string, PendingRequest>();

  constructor(adapter: ConnectionAdapter | undefined, timeoutMs: number, lifetime: Lifetime) {
    this.#adapter = adapter;
    this.timeoutMs = timeoutMs;
    lifetime.onEnd(() => {
      for (const pending of [...this.#pending.values()]) pending.settle(offline());
    });
  }

  async send(stanza: Element) {
    if (!this.#canSend(stanza)) throw offline();
    try {
      await this.#adapter!.send(stanza);
    } catch (error) {
      throw toXmppError(error, 'offline');
    }
  }

  /** With a signal, the request waits its turn in the queue, and can be aborted until it is sent. */
  request(iq: Element, signal?: AbortSignal): Promise<Element> {
    return new Promise((resolve, reject) => {
      if (!this.#canSend(iq)) throw offline();
      const id = randomId();
      const to = attr(iq, 'to');
      let timer: ReturnType<typeof setTimeout>;
      let freeSlot = () => {};
      const settle = (outcome: Element | Error) => {
        this.#pending.delete(id);
        clearTimeout(timer);
        freeSlot();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const start = () => {
        if (signal?.aborted) settle(signal.reason as Error);
        if (!this.#pending.has(id)) return undefined;
        const message = `${to ?? 'The server'} did not answer within ${this.timeoutMs} ms.`;
        timer = setTimeout(() => settle(new XmppError('timeout', message)), this.timeoutMs);
        return new Promise<void>((done) => {
          freeSlot = done;
          this.send(iq.attr('id', id)).catch(settle);
        });
      };
      const peer = validJid(to) ?? to;
      this.#pending.set(id, { to: peer, settle });
      if (signal) this.#queue.add(peer ?? '', start);
      else void start();
    });
  }

  /** Returns whether the stanza answers a pending request. `error` is why it could not be read. */
  settle(reply: Element, error?: XmppError): boolean {
    const pending = this.#pending.get(attr(reply, 'id') ?? '');
    const isReply = reply.name === 'iq' && (isError(reply) || attr(reply, 'type') === 'result');
    if (!pending || !isReply || !this.#isFrom(reply, pending.to)) return false;
    pending.settle(error ?? (isError(reply) ? readError(reply) : reply));
    return true;
  }

  close() {
    this.#adapter = undefined;
  }

  /** Before sign-in, a server closes the stream on anything but registration. */
  #canSend(stanza: Element) {
    const payload = child(stanza, 'query', REGISTER) ?? child(stanza, 'preauth', PREAUTH);
    const isRegistration = payload && !attr(stanza, 'to')?.includes('@');
    return this.#adapter && (this.jid ?? isRegistration);
  }

  #isFrom(reply: Element, to: string | undefined): boolean {
    // Before sign-in, only the server can reach us.
    if (!this.jid) return !to || !attr(reply, 'from') || isSameJid(senderOf(reply), to);
    const account = bare(this.jid);
    if (attr(reply, 'from')) return isSameJid(senderOf(reply), to ?? account);
    return !to || isSameJid(to, account) || isSameJid(to, splitJid(account).domain);
  }
}
