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
  /** Called when the connection ends or changes. */
  interrupt(): unknown;
}

interface Options {
  timeoutMs?: number;
  /** If the connection is lost, the error of a `set` has a `lateReply`. */
  outlastsStream?: boolean;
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
      for (const pending of [...this.#pending.values()]) pending.interrupt();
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
  request(
    iq: Element,
    signal?: AbortSignal,
    { timeoutMs = this.timeoutMs, outlastsStream }: Options = {},
  ): Promise<Element> {
    return new Promise((resolve, reject) => {
      if (!this.#canSend(iq)) throw offline();
      const id = randomId();
      const to = attr(iq, 'to');
      const isSet = attr(iq, 'type') === 'set';
      const unanswered = (error: XmppError) => Object.assign(error, { mayHaveRun: isSet });
      let timer: ReturnType<typeof setTimeout>;
      let freeSlot = () => {};
      const settle = (outcome: Element | Error) => {
        this.#pending.delete(id);
        clearTimeout(timer);
        freeSlot();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      // Client libraries send it again when their stream resumes, so its reply may still come.
      const interrupt = () => {
        const error = unanswered(offline());
        if (!isSet || !outlastsStream || !this.#adapter) return settle(error);
        const rejectNow = reject;
        error.lateReply = new Promise<Element>((...settlers) => ([resolve, reject] = settlers));
        error.lateReply.catch(() => {});
        rejectNow(error);
        pending.interrupt = () => this.#adapter ?? settle(unanswered(offline()));
      };
      const start = () => {
        if (signal?.aborted) settle(signal.reason as Error);
        if (!this.#pending.has(id)) return undefined;
        const message = `${to ?? 'The server'} did not answer within ${timeoutMs} ms.`;
        timer = setTimeout(() => settle(unanswered(new XmppError('timeout', message))), timeoutMs);
        return new Promise<void>((done) => {
          freeSlot = done;
          this.send(iq.attr('id', id)).catch(settle);
        });
      };
      const pending: PendingRequest = { to: validJid(to) ?? to, settle, interrupt };
      this.#pending.set(id, pending);
      if (signal) this.#queue.add(pending.to ?? '', start);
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
    if (!this.#adapter || this.jid) return !!this.#adapter;
    const payload = child(stanza, 'query', REGISTER) ?? child(stanza, 'preauth', PREAUTH);
    const [to, server] = [attr(stanza, 'to'), validJid(this.#adapter.server?.())];
    // It routes nothing yet, so it would take a token or a password that is meant for another.
    const isToServer = !to || (server ? isSameJid(validJid(to), server) : !to.includes('@'));
    return !!payload && isToServer;
  }

  #isFrom(reply: Element, to: string | undefined): boolean {
    // Before sign-in, only the server can reach us.
    if (!this.jid) return !to || !attr(reply, 'from') || isSameJid(senderOf(reply), to);
    const account = bare(this.jid);
    if (attr(reply, 'from')) return isSameJid(senderOf(reply), to ?? account);
    return !to || isSameJid(to, account) || isSameJid(to, splitJid(account).domain);
  }
}
