import { ContentCache } from '../../cache/content-cache.js';
import { Watchers } from '../../cache/watchers.js';
import { attempt, optional, XmppError } from '../../error.js';
import { bare, isBare, validJid } from '../../protocol/core/jid.js';
import { joinsIn, renamedTo } from '../../protocol/room/muc.js';
import { CLIENT, VCARD } from '../../protocol/core/namespaces.js';
import { readAvatarData } from '../../protocol/avatar/pep.js';
import { readEnvelope, readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { isError, senderOf, unwrap } from '../../protocol/core/stanza.js';
import { readPhoto } from '../../protocol/avatar/vcard.js';
import { attr, type Element, payload } from '../../xml/element.js';
import type { ConnectionAdapter, ConnectionListener } from './adapter.js';
import { Announcer } from '../avatar/announcing/announcer.js';
import { Avatars } from '../avatar/avatars.js';
import { Cids } from '../bob/cids.js';
import { Connection } from './connection.js';
import { Discovery } from './discovery.js';
import type { XmppSourceOptions } from './options.js';
import { Rooms } from '../room/rooms.js';
import { Shares } from '../bob/shares.js';
import { Store } from './store.js';

let pageCache: ContentCache | undefined;

/** The parts of a source, and the routing of the connection's events to them. */
export class Session {
  readonly connection: Connection;
  readonly rooms: Rooms;
  readonly store: Store;
  readonly avatars: Avatars;
  readonly cids: Cids;
  readonly shares = new Shares();
  readonly announcer?: Announcer;
  readonly connectionWatchers = new Watchers();
  readonly stanzaWatchers = new Watchers<[Element]>();

  readonly #discovery?: Discovery;
  #detach?: () => void;
  #lastJid?: string;

  constructor(adapter: ConnectionAdapter | undefined, options: XmppSourceOptions) {
    const { cache, persist = false, announce = true, disco, policy, timeout = 20_000 } = options;
    this.connection = new Connection(adapter, timeout);
    this.rooms = new Rooms(this.connection);
    this.store = new Store(cache ?? (pageCache ??= new ContentCache()), persist);
    this.avatars = new Avatars(this.connection, this.rooms, this.store, policy);
    this.cids = new Cids(this.connection, this.store);
    if (announce)
      this.announcer = new Announcer(this.connection, this.rooms, this.avatars.downloads);
    if (disco) this.#discovery = new Discovery(disco === true ? {} : disco);
    const account = validJid(options.account);
    if (account) this.#useAccount(bare(account));
    // Vue puts no proxy around a sealed object, and private members fail behind one.
    Object.seal(this);
    this.#detach = adapter?.attach(this.#listener());
  }

  /** Learns all that a stanza tells. */
  hear(stanza: Element) {
    const from = this.#senderOf(stanza);
    // An error may echo what was sent, which says nothing of its sender.
    if (isError(stanza)) return;
    this.#learn(stanza, from);
    if (from) this.announcer?.hear(stanza, from);
  }

  /** As `hear`, and takes the host's word that a result is one that it asked for. */
  ingest(stanza: Element) {
    this.hear(stanza);
    const from = this.#senderOf(stanza);
    if (!from || attr(stanza, 'type') !== 'result') return;
    const { people, downloads } = this.avatars;
    const vCard = payload(stanza, 'vCard', VCARD);
    // A full JID that is no occupant's answers for its client, not for its account.
    if (vCard && people.addressOf(from) === from) downloads.learn(from, readPhoto(vCard));
    if (isBare(from)) people.hearMetadata(stanza, from);
    this.keepContent(stanza);
  }

  /** Keeps the bytes in a stanza, and learns nothing of who has which picture. */
  keepContent(stanza: Element) {
    if (isError(stanza)) return;
    this.#keepData(stanza);
    const bytes = optional(
      () => readAvatarData(stanza) ?? readPhoto(payload(stanza, 'vCard', VCARD)),
    );
    if (bytes instanceof Uint8Array) this.store.memory.put(bytes);
  }

  decorate(presence: Element): Element {
    if (presence.name !== 'presence') return presence;
    presence.attrs.xmlns ??= CLIENT;
    if (!attr(presence, 'type')) {
      const to = validJid(attr(presence, 'to'));
      if (to && joinsIn(presence).length) {
        this.avatars.people.joining(bare(to));
        this.cids.joining(bare(to));
      }
      this.#discovery?.decorate(presence);
    }
    this.rooms.sending(presence);
    return this.announcer?.decorate(presence) ?? presence;
  }

  async clear() {
    const cleared = this.store.clear();
    this.#forget();
    this.#notifyAll({ replaced: true });
    await cleared;
  }

  dispose() {
    this.#detach?.();
    this.#detach = undefined;
    this.connection.close();
    this.#offline();
    this.shares.clear();
    this.store.close();
  }

  #listener(): ConnectionListener {
    return {
      online: (jid, resumed) => this.#online(validJid(String(jid)), resumed),
      offline: () => this.#offline(),
      receive: (input) => void attempt(() => this.#receive(input)),
      answer: (input) => optional(() => this.#answer(readStanza(input))),
      decorate: (input) => this.decorate(readStanza(input)),
      catchUp: (presences) => void attempt(() => this.#catchUp(presences)),
    };
  }

  #online(jid: string | undefined, resumed: boolean | undefined) {
    const { connection } = this;
    if (!jid || (jid === connection.jid && resumed !== false)) return;
    if (connection.jid) this.#offline();
    const replaced = !!connection.account && connection.account !== bare(jid);
    if (replaced) {
      this.#forget();
      this.rooms.forget();
    }
    if (connection.account !== bare(jid)) this.#useAccount(bare(jid));
    const isSameSession = jid === this.#lastJid && resumed;
    connection.jid = this.#lastJid = jid;
    if (isSameSession === false) this.rooms.leaveAll();
    if (resumed && !isSameSession) this.rooms.missedJoins();

    this.avatars.online();
    this.cids.lookups.reset();
    this.announcer?.online(isSameSession);
    this.#notifyAll({ replaced });
    this.connectionWatchers.notifyAll();
  }

  #offline() {
    this.connection.goOffline();
    this.announcer?.offline();
    this.avatars.offline();
    this.cids.lookups.reset();
    this.connectionWatchers.notifyAll();
  }

  #receive(input: StanzaInput) {
    const stanza = attempt(() => readStanza(input));
    if (stanza instanceof XmppError)
      return void this.connection.settle(readEnvelope(input), stanza);
    if (this.connection.settle(stanza)) return;
    this.hear(stanza);
    if (stanza.name === 'presence') this.#followUser(stanza);
    this.stanzaWatchers.notifyAll(stanza);
  }

  /** Only the connection can say where the user is now. What the host ingests may be old. */
  #followUser(presence: Element) {
    const from = senderOf(presence);
    if (!from) return;
    if (from === this.connection.jid) return this.announcer?.hearEcho(presence);
    const stay = this.rooms.hear(presence, from);
    if (stay) this.announcer?.hearStay(stay);
  }

  #catchUp(inputs: StanzaInput[]) {
    this.rooms.missedJoins();
    for (const input of inputs) {
      const presence = optional(() => readStanza(input));
      if (presence?.name !== 'presence') continue;
      presence.attrs.xmlns ??= CLIENT;
      this.rooms.sentEarlier(presence);
      this.announcer?.sentEarlier(presence);
    }
  }

  #learn(stanza: Element, from: string | undefined) {
    const { people } = this.avatars;
    this.#keepData(stanza);
    const pepData = stanza.name === 'message' && optional(() => readAvatarData(stanza));
    if (pepData) this.store.memory.put(pepData);
    if (!from) return;
    this.rooms.recognize(stanza, from);
    people.hear(stanza, from, this.connection.account);
    if (attr(stanza, 'type') === 'unavailable' && this.rooms.has(from)) {
      this.cids.leave(from, renamedTo(stanza));
    }
  }

  #answer(iq: Element): Element | undefined {
    if (iq.name !== 'iq' || attr(iq, 'type') !== 'get') return undefined;
    return this.shares.answer(iq) ?? this.#discovery?.answer(iq);
  }

  #senderOf(stanza: Element): string | undefined {
    return attr(stanza, 'from') ? senderOf(stanza) : this.connection.account;
  }

  #keepData(stanza: Element) {
    const inner = unwrap(stanza, this.connection.account);
    this.cids.hear(inner, this.#senderOf(inner));
  }

  #useAccount(account: string) {
    this.connection.account = account;
    this.avatars.openAccount(account);
  }

  #forget() {
    this.avatars.people.clear();
    this.avatars.downloads.lookups.reset();
    this.cids.clear();
    this.shares.clear();
  }

  #notifyAll({ replaced }: { replaced: boolean }) {
    this.avatars.people.notifyAll(replaced);
    this.cids.notifyAll();
  }
}
