import { pageCache } from '../../cache/content-cache.js';
import { attempt, isolate, optional, XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';
import { bare, validJid } from '../../protocol/core/jid.js';
import { isError, readOutgoing, senderOf } from '../../protocol/core/stanza.js';
import { withTimeout } from '../../utils/async.js';
import { Lifetime } from '../../utils/lifetime.js';
import { Watchers } from '../../utils/watchers.js';
import { attr, type Element } from '../../xml/element.js';
import { readEnvelope, readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import type { ConnectionAdapter, ConnectionListener } from './adapter.js';
import type { Core, SourceModule } from './module.js';
import { DEFAULT_TIMEOUT_MS, type XmppSourceOptions } from './options.js';
import { Connection } from './requests/connection.js';
import { Store } from './store.js';
import { webTransport } from './transport.js';

function createCore(adapter: ConnectionAdapter | undefined, options: XmppSourceOptions): Core {
  const store = new Store(options.cache ?? pageCache(), options.persist ?? false);
  const account = new Lifetime();
  const lifetimes = {
    connection: new Lifetime(),
    account,
    cache: new Lifetime(account, store.untilCleared),
    transfers: new Lifetime(account),
  };
  const timeoutMs = options.timeout ?? DEFAULT_TIMEOUT_MS;
  const connection = new Connection(adapter, timeoutMs, lifetimes.connection);
  const user = validJid(options.account);
  connection.account = user && bare(user);
  const web = webTransport(options.fetch);
  return { options, connection, transport: adapter?.wrapTransport?.(web) ?? web, store, lifetimes };
}

/** Listens to the adapter, and passes each event on the connection to the source's modules. */
export class Session<Modules extends Record<string, SourceModule | undefined>> {
  readonly core: Core;
  readonly modules: Modules;
  readonly connectionWatchers = new Watchers();
  readonly stanzaWatchers = new Watchers<[Element]>();

  readonly #moduleList: SourceModule[];
  #detach?: () => void;
  #lastJid?: string;

  constructor(
    adapter: ConnectionAdapter | undefined,
    options: XmppSourceOptions,
    createModules: (core: Core) => Modules,
  ) {
    this.core = createCore(adapter, options);
    this.modules = Object.seal(createModules(this.core));
    this.#moduleList = Object.values(this.modules).filter((module) => !!module);
    // Vue puts no proxy around a sealed object, and private members fail behind one.
    Object.seal(this);
    if (adapter && !adapter.attach) hint('noAdapter');
    this.#detach = adapter?.attach(this.#createListener());
  }

  handleStanza(stanza: Element, { isLive }: { isLive: boolean }) {
    const incoming = { stanza, from: senderOf(stanza, this.core.connection.account), isLive };
    const hook = isError(stanza) ? 'handleError' : 'handleStanza';
    this.#forEachModule((module) => module[hook]?.(incoming));
  }

  cacheContent(stanza: Element) {
    if (!isError(stanza)) this.#forEachModule((module) => module.cacheContent?.(stanza));
  }

  /** Lets the modules add to a presence that the host sends. Other stanzas stay as they are. */
  decorate(input: StanzaInput): Element {
    let stanza = readOutgoing(input);
    if (stanza.name === 'presence') {
      this.#forEachModule((module) => (stanza = module.decorate?.(stanza) ?? stanza));
    }
    return stanza;
  }

  /** Before the first sign-in, waits for it up to the timeout. Resolves to true if it came. */
  async waitForFirstSignIn(): Promise<boolean> {
    const isSettled = () => !!this.#lastJid || !this.#detach;
    if (isSettled()) return false;
    let unwatch = () => {};
    const change = new Promise<void>((resolve) => {
      unwatch = this.connectionWatchers.add('', () => isSettled() && resolve());
    });
    await withTimeout(this.core.connection.timeoutMs, change).finally(unwatch);
    return !!this.#lastJid;
  }

  clear(): Promise<void> {
    const cleared = this.core.store.clear();
    this.#forEachModule((module) => module.reset?.());
    return cleared;
  }

  dispose() {
    this.#detach?.();
    this.#detach = undefined;
    this.core.connection.close();
    this.core.lifetimes.transfers.restart();
    this.#handleOffline();
    this.#forEachModule((module) => module.dispose?.());
    this.core.store.close();
  }

  #forEachModule(call: (module: SourceModule) => unknown) {
    for (const module of this.#moduleList) isolate(() => call(module));
  }

  #createListener(): ConnectionListener {
    return {
      online: (jid, resumed) => this.#handleOnline(validJid(String(jid)), resumed),
      offline: () => this.#handleOffline(),
      paused: () => this.connectionWatchers.notifyAll(),
      receive: (input) => isolate(() => this.#receive(input)),
      answer: (input) => isolate(() => this.#answer(readStanza(input))),
      decorate: (input) => this.decorate(input),
      catchUp: (inputs) => isolate(() => this.#catchUp(inputs)),
    };
  }

  #handleOnline(jid: string | undefined, resumed: boolean | undefined) {
    const { connection, lifetimes } = this.core;
    if (!jid || (jid === connection.jid && resumed !== false)) return;
    if (connection.jid) this.#handleOffline();
    const isOtherAccount = !!connection.account && connection.account !== bare(jid);
    const isKnownSession = jid === this.#lastJid;
    lifetimes.connection.restart();
    connection.account = bare(jid);
    connection.jid = this.#lastJid = jid;

    if (isOtherAccount) {
      lifetimes.account.restart();
      this.#forEachModule((module) => module.reset?.());
    }
    this.#forEachModule((module) => module.online?.(isKnownSession && resumed));
    // The host has sent presence that we have not seen, as when it resumes after a reload.
    if (resumed && !isKnownSession) this.#catchUp([]);
    this.connectionWatchers.notifyAll();
  }

  #handleOffline() {
    this.core.connection.jid = undefined;
    this.core.lifetimes.connection.restart();
    this.connectionWatchers.notifyAll();
  }

  #receive(input: StanzaInput) {
    const { connection } = this.core;
    const stanza = attempt(() => readStanza(input));
    if (stanza instanceof XmppError) return void connection.settle(readEnvelope(input), stanza);
    if (connection.settle(stanza)) return;
    this.handleStanza(stanza, { isLive: true });
    this.stanzaWatchers.notifyAll(stanza);
  }

  #answer(iq: Element): Element | undefined {
    if (iq.name !== 'iq' || !/^[gs]et$/.test(attr(iq, 'type') ?? '')) return undefined;
    let reply: Element | undefined;
    this.#forEachModule((module) => (reply ??= module.answer?.(iq)));
    return reply;
  }

  #catchUp(inputs: StanzaInput[]) {
    const stanzas = inputs.flatMap((input) => optional(() => readOutgoing(input)) ?? []);
    const presences = stanzas.filter(({ name }) => name === 'presence');
    this.#forEachModule((module) => module.catchUp?.(presences));
  }
}
