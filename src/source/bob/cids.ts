import type { Bytes } from '../../bytes/base64.js';
import { Lru } from '../../cache/lru.js';
import { clearedError, quote, XmppError } from '../../error.js';
import {
  BOB_DIALECTS,
  type BobData,
  bytesOf,
  cidKey,
  dataRequest,
  filledData,
  hashOf,
  inlineData,
} from '../../protocol/bob/data.js';
import { readInfo } from '../../protocol/core/disco.js';
import { normalizeJid, validJid } from '../../protocol/core/jid.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { iq, isUnsupported, senderOf, unwrap } from '../../protocol/core/stanza.js';
import { copyString } from '../../utils/strings.js';
import type { Element } from '../../xml/element.js';
import type { CidRequest } from '../core/data-source.js';
import type { Core, Incoming, SourceModule } from '../core/module.js';
import { decide } from '../core/policy.js';
import { Lookups } from '../core/requests/lookups.js';
import type { Rooms } from '../room/rooms.js';
import { CidCache, noSender } from './cid-cache.js';

const MAX_SENDERS = 10_000;
const MAX_CID_LENGTH = 1024;

/** Finds the bytes behind a cid (XEP-0231). */
export class Cids implements SourceModule {
  readonly cache: CidCache;

  readonly #core: Core;
  readonly #rooms: Rooms;
  readonly #lookups: Lookups<BobData>;
  /** By sender, the namespace that they use. */
  readonly #dialects = new Lru<string>(MAX_SENDERS);
  /** The nicks and the people in rooms who were asked in vain, perhaps while they were away. */
  readonly #missed = new Lru<true>(MAX_SENDERS);

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.#lookups = new Lookups(core);
    this.cache = new CidCache(core.store);
  }

  handleStanza({ stanza, from }: Incoming) {
    this.cacheContent(stanza);
    if (stanza.name !== 'presence' || !from || !this.#missed.size) return;
    const missed = [from, this.#rooms.identify(from)].filter((name) => this.#missed.get(name));
    for (const name of missed) this.#missed.delete(name);
    if (missed.length) this.cache.notifyAll();
  }

  /** Also notes the dialect that the sender speaks. */
  cacheContent(wrapped: Element) {
    const { account } = this.#core.connection;
    const stanza = unwrap(wrapped, account);
    const from = senderOf(stanza, account);
    const features = readInfo(stanza)?.features;
    const advertised = BOB_DIALECTS.find((dialect) => features?.includes(dialect));
    const dialect = advertised ?? inlineData(stanza).at(-1)?.dialect;
    if (!dialect) return;
    const sender = from && this.#rooms.identify(from, this.#rooms.authorOf(from, stanza));
    if (sender) this.#dialects.set(sender, dialect);
    const isWelcome = ({ cid, type }: BobData) =>
      decide(this.#core.options.policy, { from, cid, type }) !== 'deny';
    this.cache.keep([...filledData(stanza).values()].filter(isWelcome), sender);
  }

  peek({ cid, from, author }: Omit<CidRequest, 'signal'>): Bytes | undefined {
    const jid = validJid(from);
    return this.cache.peek(cid, jid && this.#rooms.identify(jid, author));
  }

  online() {
    this.cache.notifyAll();
  }

  reset() {
    this.#dialects.clear();
    this.cache.clear();
    this.cache.notifyAll();
  }

  async resolve(request: CidRequest): Promise<Bytes> {
    if (request.cid.length > MAX_CID_LENGTH)
      throw new XmppError('too-large', 'The cid is too long.');
    const cid = copyString(request.cid);
    const untilCleared = this.#core.lifetimes.cache.signal;
    const hash = hashOf(cid);
    const known = this.peek(request) ?? (hash && (await this.#core.store.load(hash)));
    if (known) return known;
    if (untilCleared.aborted) throw clearedError();
    return this.#fetch({ ...request, cid });
  }

  async #fetch({ cid, from, author, signal, retry }: CidRequest): Promise<Bytes> {
    if (!from) throw noSender(cid);
    const jid = normalizeJid(from);
    const sender = this.#rooms.identify(jid, author);
    const { authors } = this.#rooms;
    const lookup = {
      key: `${authors.visitOf(sender)} ${this.cache.keyOf(cid, sender)}`,
      request: (signal: AbortSignal) =>
        authors.ask(sender, (to) => this.#ask(to, this.#dialects.get(sender), cid, signal)),
      onResult: (data: BobData) => {
        this.#dialects.set(sender, data.dialect);
        this.cache.put(cid, data, sender);
      },
      onCanRetry: () => this.cache.notify(cid),
    };
    try {
      return bytesOf(await this.#lookups.run(lookup, signal, retry));
    } catch (error) {
      if (sender !== jid) for (const name of [jid, sender]) this.#missed.set(name, true);
      throw error;
    }
  }

  /** Tries each dialect, the sender's own first. */
  async #ask(to: string, first = BOB_DIALECTS[0]!, cid: string, signal: AbortSignal) {
    let refusal;
    for (const dialect of new Set([first, ...BOB_DIALECTS])) {
      try {
        const request = iq('get', to, dataRequest(cid, dialect));
        return dataFor(cid, await this.#core.connection.request(request, signal), to);
      } catch (error) {
        if (!isUnsupported(error)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }
}

function dataFor(cid: string, result: Element, from: string): BobData {
  const data = inlineData(result).find(({ base64 }) => base64);
  if (!data) throw new XmppError('not-found', `${from} sent no data for ${quote(cid)}.`);
  if (data.cid ? cidKey(data.cid) === cidKey(cid) : data.dialect === DATA_ELEMENT) return data;
  throw new XmppError('invalid', `${from} answered with another cid than ${quote(cid)}.`);
}
