import { Lru } from '../../cache/lru.js';
import { callSafely, optional } from '../../error.js';
import { CLIENT } from '../../protocol/core/namespaces.js';
import type { ConnectionAdapter, ConnectionListener } from '../../source/core/adapter.js';
import { copyString } from '../../utils/strings.js';
import { attr, type Element } from '../../xml/element.js';
import type { StanzaInput } from '../../xml/read-stanza.js';
import type { Undo } from './wrap.js';

/** How long a host whose handler takes a request may stay silent before the source's error goes. */
const HOST_TURN_MS = 5000;
const MAX_REMEMBERED = 500;

/** A stanza's name and attributes. */
export interface Head {
  name: string;
  id?: string | null;
  type?: string | null;
  to?: string | null;
}

export interface AdapterOptions {
  /**
   * What the host has sent in a session that the adapter finds under way: its last broadcast, and
   * a join for each room that the user is in.
   */
  presences?: () => StanzaInput[];
}

/** What a client library's hooks report to. */
export interface Relay extends Pick<ConnectionListener, 'online' | 'offline'> {
  /** In place of `online`, for a session that has gone on without the adapter. */
  underWay(jid: string): void;
  /** Another tab has sent this presence in the same session. */
  sentElsewhere(presence: StanzaInput): void;
  /** Sends a reply that `outgoing` gave. */
  reply(stanza: Element): void;
  /** Takes any element of the stream, before the library's handlers do. */
  incoming(head: Head, stanza: StanzaInput): void;
  /**
   * Takes whatever the client is about to send. Gives the stanza to send in its place, null to send
   * nothing, or undefined to leave it. `isRefusal` marks a `service-unavailable` error.
   */
  outgoing(head: Head, isRefusal: boolean, read: () => StanzaInput): Element | null | undefined;
}

/** What differs from one client library to the next. */
interface Library extends AdapterOptions {
  isOpen(): boolean;
  /** Sends by the method that `hook` wraps. */
  write(stanza: Element): void | Promise<void>;
  hook(relay: Relay): Undo[];
}

/**
 * Makes an adapter of a client library. Each library answers requests by itself, and so may the
 * host, so a request of the source's is not taken from them: the first reply to go out gives way to
 * the source's where that is better, and any later one is dropped.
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

  /** Without a stream there is nobody to tell. */
  function sendReply(reply: Element) {
    (async () => send(reply))().catch(() => {});
  }

  function attach(listener: ConnectionListener) {
    let lastJid: string | undefined;
    /** By request id. `unsent` is gone once a reply has gone out. */
    const requests = new Lru<{ to: string; unsent?: Element }>(MAX_REMEMBERED);

    function expectReply(id: string, reply: Element | undefined) {
      // Peers reuse ids.
      requests.delete(id);
      if (!reply) return;
      requests.set(copyString(id), { to: copyString(attr(reply, 'to') ?? ''), unsent: reply });

      const deliver = () => requests.get(id)?.unsent === reply && sendReply(reply);
      if (reply.attrs.type === 'error') setTimeout(deliver, HOST_TURN_MS);
      else queueMicrotask(deliver);
    }

    function chooseReply({ id, to }: Head, isRefusal: boolean) {
      const request = requests.get(id ?? '');
      // Strophe's own refusal has no `to`.
      if (!request || (to && to !== request.to)) return undefined;
      const { unsent = null } = request;
      request.unsent = undefined;
      return unsent?.attrs.type === 'error' && !isRefusal ? undefined : unsent;
    }

    function online(jid: string, resumed: boolean | undefined, isUnderWay: boolean) {
      lastJid = jid;
      listener.online(jid, resumed);
      if (isUnderWay) callSafely(() => listener.catchUp?.(library.presences?.() ?? []));
    }

    const undos = library.hook({
      // A stream may be resumed after a reload.
      online: (jid, resumed) => online(jid, resumed, !!resumed && jid !== lastJid),
      underWay: (jid) => online(jid, false, true),
      sentElsewhere: (presence) => listener.catchUp?.([presence]),
      reply: sendReply,
      offline() {
        // On resumption a library sends again the replies that were lost.
        requests.clear();
        listener.offline();
      },
      incoming({ name, id, type }, stanza) {
        if (!/^(iq|message|presence)$/.test(name)) return;
        listener.receive(stanza);
        if (type === 'get' || type === 'set') expectReply(id ?? '', listener.answer(stanza));
      },
      outgoing(head, isRefusal, read) {
        const { name, type } = head;
        if (name === 'iq' && (type === 'result' || type === 'error')) {
          return chooseReply(head, isRefusal);
        }
        if (name !== 'presence' || isSending) return undefined;
        return callSafely(() => optional(() => listener.decorate(read())));
      },
    });
    return () => {
      requests.clear();
      // The last wrapper of a method comes off first.
      for (const undo of [...undos].reverse()) undo();
    };
  }

  return { send, attach };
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
