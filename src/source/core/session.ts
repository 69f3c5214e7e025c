import { pageCache } from '../../cache/content-cache.js';
import { Lifetime } from '../../cache/lifetime.js';
import { Watchers } from '../../cache/watchers.js';
import { attempt, optional, XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';
import { bare, validJid } from '../../protocol/core/jid.js';
import { isError, readOutgoing, senderOf } from '../../protocol/core/stanza.js';
import { attr, type Element } from '../../xml/element.js';
import { readEnvelope, readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import type { ConnectionAdapter, ConnectionListener } from './adapter.js';
import type { XmppSourceOptions } from './options.js';
import type { Core, Part } from './part.js';
import { Connection } from './requests/connection.js';
import { Store } from './store.js';
import { within } from './within.js';

/** Passes what happens on the connection to the parts of a source, of which it knows only the hooks. */
export class Session<Parts extends Record<string, Part | undefined>> {
  readonly core: Core;
  readonly parts: Parts;
  readonly connectionWatchers = new Watchers();
  readonly stanzaWatchers = new Watchers<[Element]>();

  readonly #all: Part[];
  #detach?: () => void;
  #lastJid?: string;

  constructor(
    adapter: ConnectionAdapter | undefined,
    options: XmppSourceOptions,
    createParts: (core: Core) => Parts,
  ) {
    const connection = new Connection(adapter, options.timeout ?? 20_000);
    const known = validJid(options.account);
    connection.account = known && bare(known);
    const store = new Store(options.cache ?? pageCache(), options.persist ?? false);
    const account = new Lifetime();
    const memory = new Lifetime(account, store.untilCleared);
    this.core = {
      options,
      connection,
      store,
      lifetimes: { connection: new Lifetime(), account, memory },
    };
    this.parts = Object.seal(createParts(this.core));
    this.#all = Object.values(this.parts).filter((part) => !!part);
    // Vue puts no proxy around a sealed object, and private members fail behind one.
    Object.seal(this);
    if (adapter && !adapter.attach) hint('noAdapter');
    this.#detach = adapter?.attach(this.#listener());
  }

  hear(stanza: Element, { isLive }: { isLive: boolean }) {
    const heard = { stanza, from: senderOf(stanza, this.core.connection.account), isLive };
    const hook = isError(stanza) ? 'hearError' : 'hear';
    for (const part of this.#all) part[hook]?.(heard);
  }

  keep(stanza: Element) {
    if (isError(stanza)) return;
    for (const part of this.#all) part.keep?.(stanza);
  }

  /** Any stanza of the host's, as it should go out. */
  decorate(input: StanzaInput): Element {
    const stanza = readOutgoing(input);
    if (stanza.name !== 'presence') return stanza;
    return this.#all.reduce((presence, part) => part.decorate?.(presence) ?? presence, stanza);
  }

  /** Before the first sign-in, waits for it up to the timeout. True if it has come. */
  async firstSignIn(): Promise<boolean> {
    if (this.#lastJid || !this.#detach) return false;
    let unwatch = () => {};
    const change = new Promise<void>((resolve) => {
      unwatch = this.connectionWatchers.add(
        '',
        () => (this.#lastJid ?? !this.#detach) && resolve(),
      );
    });
    await within(this.core.connection.timeout, change).finally(unwatch);
    return !!this.#lastJid;
  }

  async clear() {
    const cleared = this.core.store.clear();
    this.#forget();
    await cleared;
  }

  dispose() {
    this.#detach?.();
    this.#detach = undefined;
    this.core.connection.close();
    this.#offline();
    for (const part of this.#all) part.dispose?.();
    this.core.store.close();
  }

  #listener(): ConnectionListener {
    return {
      online: (jid, resumed) => this.#online(validJid(String(jid)), resumed),
      offline: () => this.#offline(),
      receive: (input) => void attempt(() => this.#receive(input)),
      answer: (input) => optional(() => this.#answer(readStanza(input))),
      decorate: (input) => this.decorate(input),
      catchUp: (inputs) => void attempt(() => this.#catchUp(inputs)),
    };
  }

  #online(jid: string | undefined, resumed: boolean | undefined) {
    const { connection, lifetimes } = this.core;
    if (!jid || (jid === connection.jid && resumed !== false)) return;
    if (connection.jid) this.#offline();
    const isOtherAccount = !!connection.account && connection.account !== bare(jid);
    const isKnownSession = jid === this.#lastJid;
    lifetimes.connection.renew();
    connection.account = bare(jid);
    connection.jid = this.#lastJid = jid;

    if (isOtherAccount) {
      lifetimes.account.renew();
      this.#forget();
    }
    for (const part of this.#all) part.online?.(isKnownSession && resumed);
    // As after a reload.
    if (resumed && !isKnownSession) this.#catchUp([]);
    this.connectionWatchers.notifyAll();
  }

  #offline() {
    this.core.connection.goOffline();
    this.core.lifetimes.connection.renew();
    this.connectionWatchers.notifyAll();
  }

  #receive(input: StanzaInput) {
    const { connection } = this.core;
    const stanza = attempt(() => readStanza(input));
    if (stanza instanceof XmppError) return void connection.settle(readEnvelope(input), stanza);
    if (connection.settle(stanza)) return;
    this.hear(stanza, { isLive: true });
    this.stanzaWatchers.notifyAll(stanza);
  }

  #answer(iq: Element): Element | undefined {
    if (iq.name !== 'iq' || !/^[gs]et$/.test(attr(iq, 'type') ?? '')) return undefined;
    return this.#all.reduce<Element | undefined>(
      (reply, part) => reply ?? part.answer?.(iq),
      undefined,
    );
  }

  #catchUp(inputs: StanzaInput[]) {
    const stanzas = inputs.flatMap((input) => optional(() => readOutgoing(input)) ?? []);
    const presences = stanzas.filter(({ name }) => name === 'presence');
    for (const part of this.#all) part.catchUp?.(presences);
  }

  #forget() {
    for (const part of this.#all) part.forget?.();
  }
}
