import type { Bytes } from '../../bytes/base64.js';
import { Lru } from '../../cache/lru.js';
import { forgotten, quote, XmppError } from '../../error.js';
import {
  BOB_DIALECTS,
  type BobData,
  bytesOf,
  cidKey,
  dataRequest,
  hashOf,
  inlineData,
} from '../../protocol/bob/data.js';
import { readInfo } from '../../protocol/core/disco.js';
import { normalizeJid } from '../../protocol/core/jid.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { iq, isUnsupported, senderOf, unwrap } from '../../protocol/core/stanza.js';
import type { Element } from '../../xml/element.js';
import type { CidRequest } from '../core/data-source.js';
import type { Core, Heard, Part } from '../core/part.js';
import { Lookups } from '../core/requests/lookups.js';
import type { Rooms } from '../room/rooms.js';
import { CidCache, noSender } from './cid-cache.js';

const MAX_SENDERS = 10_000;

/** Finds the bytes behind a cid (XEP-0231). */
export class Cids implements Part {
  readonly cache: CidCache;

  readonly #core: Core;
  readonly #rooms: Rooms;
  readonly #lookups: Lookups<BobData>;
  /** By sender, the namespace that they use. */
  readonly #dialects = new Lru<string>(MAX_SENDERS);

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.#lookups = new Lookups(core);
    this.cache = new CidCache(core.store, (jid) => rooms.identify(jid));
  }

  hear({ stanza }: Heard) {
    this.keep(stanza);
  }

  /** Also notes the dialect that the sender speaks. */
  keep(wrapped: Element) {
    const { account } = this.#core.connection;
    const stanza = unwrap(wrapped, account);
    const from = senderOf(stanza, account);
    const features = readInfo(stanza)?.features;
    const advertised = BOB_DIALECTS.find((dialect) => features?.includes(dialect));
    const inline = inlineData(stanza);
    const dialect = advertised ?? inline.at(-1)?.dialect;
    if (from && dialect) this.#dialects.set(this.#rooms.identify(from), dialect);
    this.cache.keep(inline, from);
  }

  online() {
    this.cache.notifyAll();
  }

  forget() {
    this.#dialects.clear();
    this.cache.clear();
    this.cache.notifyAll();
  }

  async resolve(request: CidRequest): Promise<Bytes> {
    const { cid, from } = request;
    const fetch = this.#core.lifetimes.memory.guard(() => this.#fetch(request));
    const hash = hashOf(cid);
    const known = this.cache.peek(cid, from) ?? (hash && (await this.#core.store.load(hash)));
    return known || (fetch() ?? Promise.reject(forgotten()));
  }

  async #fetch({ cid, from, signal, retry }: CidRequest): Promise<Bytes> {
    if (!from) throw noSender(cid);
    const to = normalizeJid(from);
    const sender = this.#rooms.identify(to);
    const lookup = {
      key: `${to}\n${this.cache.keyOf(cid, to)}`,
      ask: (isWanted: () => boolean) => this.#ask(to, this.#dialects.get(sender), cid, isWanted),
      keep: (data: BobData) => {
        this.#dialects.set(sender, data.dialect);
        // The occupant who was asked may have left, and another may have answered.
        if (this.#rooms.identify(to) === sender) this.cache.put(cid, data, to);
      },
      mayRetry: () => this.cache.notify(cid),
    };
    return bytesOf(await this.#lookups.run(lookup, signal, retry));
  }

  /** Tries each dialect, the sender's own first. */
  async #ask(to: string, first = BOB_DIALECTS[0]!, cid: string, isWanted: () => boolean) {
    let refusal;
    for (const dialect of new Set([first, ...BOB_DIALECTS])) {
      try {
        const request = iq('get', to, dataRequest(cid, dialect));
        return dataFor(cid, await this.#core.connection.request(request, isWanted), to);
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
