import { Lru } from '../../cache/lru.js';
import { callSafely, isolate } from '../../error.js';
import { CLIENT } from '../../protocol/core/namespaces.js';
import type { ConnectionAdapter, ConnectionListener } from '../../source/core/adapter.js';
import { copyString } from '../../utils/strings.js';
import type { Undo } from '../../utils/watchers.js';
import { attr, type Element } from '../../xml/element.js';
import type { StanzaInput } from '../../xml/read-stanza.js';

/** How long the host has to answer a request itself, before the source's error reply is sent. */
const HOST_REPLY_TIMEOUT_MS = 5000;
/** A client that has not answered the stream's features by then is not about to sign in. */
const PAUSE_MS = 300;
const MAX_TRACKED_REQUESTS = 500;

/** A stanza's name and attributes. */
export interface StanzaHead {
  name: string;
  id?: string | null;
  type?: string | null;
  to?: string | null;
}

export interface AdapterOptions {
  /**
   * Returns what the host has already sent, if the adapter is attached in mid-session: its last
   * broadcast presence, and a join for each room that the user is in.
   */
  presences?: () => StanzaInput[];
}

/** The methods that a client library's hooks call. */
export interface Relay extends Pick<ConnectionListener, 'online' | 'offline'> {
  /** Replaces `online` for a session that began before the adapter was attached. */
  alreadyOnline(jid: string): void;
  /** Another tab has sent this presence in the same session. */
  sentByOtherTab(presence: StanzaInput): void;
  /** Another tab has replied to the request with this id. */
  answeredByOtherTab(id: string): void;
  /** Sends a reply that `outgoing` returned. */
  reply(stanza: Element): void;
  /** Takes any element of the stream, before the library's handlers do. */
  incoming(head: StanzaHead, stanza: StanzaInput): void;
  /**
   * Takes whatever the client is about to send. Returns a stanza to send instead, null to send
   * nothing, or undefined to send the original. `isRefusal` marks a `service-unavailable` error.
   */
  outgoing(
    head: StanzaHead,
    isRefusal: boolean,
    read: () => StanzaInput,
  ): Element | null | undefined;
}

/** What differs from one client library to the next. */
interface Library extends AdapterOptions, Pick<ConnectionAdapter, 'server'> {
  isOpen(): boolean;
  /** Whether several tabs get each request, as with Strophe's shared worker. */
  isShared?(): boolean;
  /** Sends through the same method that `hook` wraps. */
  write(stanza: Element): void | Promise<void>;
  /** Wraps the library's methods so that they call the relay. */
  hook(relay: Relay): Undo[];
}

/**
 * Makes an adapter of a client library, and ensures that each request gets exactly one reply. The
 * library and the host still see requests that are meant for the source, and may answer them. The
 * source's result replaces the first reply that goes out, while the source's error replaces only a
 * `service-unavailable`. Any later reply is dropped.
 */
export function relayAdapter(library: Library): ConnectionAdapter {
  let isSending = false;

  function send(stanza: Element) {
    if (!library.isOpen()) throw new Error('The XMPP stream is not open.');
    isSending = true;
    try {
      return library.write(stanza);
    } finally {
      isSending = false;
    }
  }

  /** A failure is ignored, since it means that the stream is gone. */
  function sendReply(reply: Element) {
    (async () => send(reply))().catch(() => {});
  }

  function attach(listener: ConnectionListener) {
    let lastJid: string | undefined;
    let pauseTimer: ReturnType<typeof setTimeout> | undefined;
    /** The source's replies, by request id. `unsent` is cleared once any reply has gone out. */
    const requests = new Lru<{ to: string; unsent?: Element }>(MAX_TRACKED_REQUESTS);

    function expectReply(id: string, reply: Element | undefined) {
      // Peers reuse ids.
      requests.delete(id);
      if (!reply) return;
      requests.set(copyString(id), { to: copyString(attr(reply, 'to') ?? ''), unsent: reply });

      const deliver = () => requests.get(id)?.unsent === reply && sendReply(reply);
      if (reply.attrs.type === 'error') setTimeout(deliver, HOST_REPLY_TIMEOUT_MS);
      else queueMicrotask(deliver);
    }

    function chooseReply({ id, to }: StanzaHead, isRefusal: boolean) {
      const request = requests.get(id ?? '');
      // Strophe's own refusal has no `to`.
      if (!request || (to && to !== request.to)) return undefined;
      const { unsent = null } = request;
      // Another tab of the session may have what is asked for, so a refusal waits for the timeout.
      if (isRefusal && unsent?.attrs.type === 'error' && library.isShared?.()) return null;
      request.unsent = undefined;
      return unsent?.attrs.type === 'error' && !isRefusal ? undefined : unsent;
    }

    function online(jid: string, resumed: boolean | undefined, needsCatchUp: boolean) {
      lastJid = jid;
      listener.online(jid, resumed);
      if (needsCatchUp) callSafely(() => listener.catchUp?.(library.presences?.() ?? []));
    }

    const undos = library.hook({
      // A stream may be resumed after a reload.
      online: (jid, resumed) => online(jid, resumed, !!resumed && jid !== lastJid),
      alreadyOnline: (jid) => online(jid, false, true),
      sentByOtherTab: (presence) => listener.catchUp?.([presence]),
      answeredByOtherTab: (id) => requests.delete(id),
      reply: sendReply,
      offline() {
        // On resumption a library sends again the replies that were lost.
        requests.clear();
        listener.offline();
      },
      incoming({ name, id, type }, stanza) {
        clearTimeout(pauseTimer);
        if (name.endsWith('features')) pauseTimer = setTimeout(() => listener.paused?.(), PAUSE_MS);
        if (!/^(iq|message|presence)$/.test(name)) return;
        listener.receive(stanza);
        if (type === 'get' || type === 'set') expectReply(id ?? '', listener.answer(stanza));
      },
      outgoing(head, isRefusal, read) {
        const { name, type } = head;
        clearTimeout(pauseTimer);
        if (name === 'iq' && (type === 'result' || type === 'error')) {
          return chooseReply(head, isRefusal);
        }
        if (name !== 'presence' || isSending) return undefined;
        return isolate(() => listener.decorate(read()));
      },
    });
    return () => {
      clearTimeout(pauseTimer);
      requests.clear();
      // The last wrapper of a method comes off first.
      for (const undo of [...undos].reverse()) undo();
    };
  }

  return { send, attach, server: library.server };
}

/** Rebuilds a stanza from the leaves up, as a library's own kind of element. */
export function convert<T>(
  element: Element,
  make: (name: string, attributes: Record<string, string>, children: (T | string)[]) => T,
  attributes: object = { xmlns: CLIENT },
): T {
  const children = element.children.map((node) =>
    typeof node === 'string' ? node : convert(node, make, {}),
  );
  return make(element.name, { ...attributes, ...element.attrs }, children);
}
