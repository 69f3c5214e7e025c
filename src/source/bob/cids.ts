import type { Bytes } from '../../bytes/base64.js';
import { hasHash } from '../../bytes/hash.js';
import { Lru } from '../../cache/lru.js';
import { clearedError, quote, tooLarge, XmppError } from '../../error.js';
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
import { readPerson } from '../../protocol/room/muc.js';
import { copyString } from '../../utils/strings.js';
import type { Element } from '../../xml/element.js';
import type { CidRequest } from '../core/data-source.js';
import type { Core, Incoming, SourceModule } from '../core/module.js';
import { decide } from '../core/policy.js';
import { Lookups } from '../core/requests/lookups.js';
import { isGuess } from '../room/history.js';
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
  /** The XEP-0231 namespace that each sender uses. */
  readonly #dialects = new Lru<string>(MAX_SENDERS);
  /** Nicks and people in rooms to whom a request failed. Their next presence makes tags retry. */
  readonly #failedSenders = new Lru<true>(MAX_SENDERS);

  constructor(core: Core, rooms: Rooms) {
    this.#core = core;
    this.#rooms = rooms;
    this.#lookups = new Lookups(core);
    this.cache = new CidCache(core.store);
  }

  handleStanza({ stanza, from }: Incoming) {
    this.#cacheInline(stanza, { isNew: true });
    if (stanza.name !== 'presence' || !from || !this.#failedSenders.size) return;
    const returned = [from, this.#rooms.identify(from)].filter((name) =>
      this.#failedSenders.get(name),
    );
    for (const name of returned) this.#failedSenders.delete(name);
    if (returned.length) this.cache.notifyAll();
  }

  cacheContent(stanza: Element) {
    this.#cacheInline(stanza, { isNew: false });
  }

  /** Also records the namespace that the sender uses. */
  #cacheInline(wrapped: Element, { isNew }: { isNew: boolean }) {
    const { account } = this.#core.connection;
    const stanza = unwrap(wrapped, account);
    const from = senderOf(stanza, account);
    const features = readInfo(stanza)?.features;
    const advertised = BOB_DIALECTS.find((dialect) => features?.includes(dialect));
    const dialect = advertised ?? inlineData(stanza).at(-1)?.dialect;
    if (!dialect) return;
    const author = this.#rooms.authorOf(from, stanza);
    if (from) this.#dialects.set(this.#rooms.identify(from, author), dialect);
    const isAllowed = ({ cid, type }: BobData) =>
      decide(this.#core.options.policy, { from, cid, type }) !== 'deny';
    const allowed = [...filledData(stanza).values()].filter(isAllowed);
    // A tag's stanza may be old, and its nick someone else's by now.
    const isProven = isNew || !from || !this.#rooms.has(from) || !!readPerson(stanza, from);
    this.cache.putInline(allowed, isProven ? from && this.#cacheOwner(from, author) : undefined);
  }

  peek({ cid, from, author }: Omit<CidRequest, 'signal'>): Bytes | undefined {
    const jid = validJid(from);
    return this.cache.peek(cid, jid && this.#cacheOwner(jid, author));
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
    if (request.cid.length > MAX_CID_LENGTH) throw tooLarge('The cid is too long.');
    const cid = copyString(request.cid);
    const untilCleared = this.#core.lifetimes.cache.signal;
    const hash = hashOf(cid);
    const known = this.peek(request) ?? (hash && (await this.#core.store.load(hash)));
    if (known) return known;
    if (untilCleared.aborted) throw clearedError();
    return this.#fetch({ ...request, cid });
  }

  /** A guessed author gets cache entries of their own, apart from those of the nick's holder. */
  #cacheOwner(jid: string, author: string | undefined): string {
    return isGuess(author) ? author! : this.#rooms.identify(jid, author);
  }

  async #fetch({ cid, from, author, signal, retry }: CidRequest): Promise<Bytes> {
    // Someone else may answer for a guessed author, so the reply must match the cid's hash.
    const mustVerify = isGuess(author);
    if (!from || (mustVerify && !hashOf(cid))) throw noSender(cid);
    const jid = normalizeJid(from);
    const sender = this.#rooms.identify(jid, author);
    const owner = this.#cacheOwner(jid, author);
    const { authors } = this.#rooms;
    const lookup = {
      key: `${authors.joinIdOf(sender)} ${this.cache.keyOf(cid, owner)}`,
      request: async (signal: AbortSignal) => {
        const dialect = this.#dialects.get(sender);
        const data = await authors.request(sender, (to) => this.#request(to, dialect, cid, signal));
        if (!mustVerify || (await hasHash(bytesOf(data), hashOf(cid)!))) return data;
        throw new XmppError('invalid', `The data for ${quote(cid)} does not match its hash.`);
      },
      onResult: (data: BobData) => {
        this.#dialects.set(sender, data.dialect);
        this.cache.put(cid, data, owner);
      },
      onCanRetry: () => this.cache.notify(cid),
    };
    try {
      return bytesOf(await this.#lookups.run(lookup, signal, retry));
    } catch (error) {
      if (sender !== jid) for (const name of [jid, sender]) this.#failedSenders.set(name, true);
      throw error;
    }
  }

  /** Tries each dialect, the sender's own first. */
  async #request(to: string, first = BOB_DIALECTS[0]!, cid: string, signal: AbortSignal) {
    let refusal;
    for (const dialect of new Set([first, ...BOB_DIALECTS])) {
      try {
        const request = iq('get', to, dataRequest(cid, dialect));
        return readReply(cid, await this.#core.connection.request(request, signal), to);
      } catch (error) {
        if (!isUnsupported(error)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }
}

function readReply(cid: string, result: Element, from: string): BobData {
  const data = inlineData(result).find(({ base64 }) => base64);
  if (!data) throw new XmppError('not-found', `${from} sent no data for ${quote(cid)}.`);
  if (data.cid ? cidKey(data.cid) === cidKey(cid) : data.dialect === DATA_ELEMENT) return data;
  throw new XmppError('invalid', `${from} answered with another cid than ${quote(cid)}.`);
}
