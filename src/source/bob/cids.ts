import { type Entry, weightOf } from '../../cache/content-cache.js';
import { Lru } from '../../cache/lru.js';
import { Watchers } from '../../cache/watchers.js';
import type { Bytes } from '../../bytes/base64.js';
import {
  BOB_DIALECTS,
  type BobData,
  bytesOf,
  cidKey,
  dataRequest,
  hashOf,
  inlineData,
  readCid,
} from '../../protocol/bob/data.js';
import { readInfo } from '../../protocol/core/disco.js';
import { optional, quote, XmppError } from '../../error.js';
import { sha1 } from '../../bytes/hash.js';
import { normalizeJid, validJid } from '../../protocol/core/jid.js';
import { DATA_ELEMENT } from '../../protocol/core/namespaces.js';
import { iq } from '../../protocol/core/stanza.js';
import type { Element } from '../../xml/element.js';
import type { Connection } from '../core/connection.js';
import type { CidRequest } from '../core/data-source.js';
import { Lookups } from '../core/lookups.js';
import type { Store } from '../core/store.js';

interface Sender {
  /** Tells apart those who have held one JID, and follows an occupant to a new nick. */
  id: number;
  dialect?: string;
}

const MAX_SENDERS = 10_000;
const MAX_UNVERIFIED_BYTES = 8 * 1024 * 1024;

/** Finds the bytes behind a cid (XEP-0231). */
export class Cids {
  readonly #connection: Connection;
  readonly #store: Store;
  readonly #senders = new Lru<Sender>(MAX_SENDERS);
  /** Bytes that no hash vouches for, by sender and cid. */
  readonly #unverified = new Lru<Entry>(MAX_UNVERIFIED_BYTES, (e, key) => weightOf(e) + key.length);
  readonly lookups = new Lookups<Bytes>();
  readonly #watchers = new Watchers();
  #nextId = 0;

  constructor(connection: Connection, store: Store) {
    this.#connection = connection;
    this.#store = store;
  }

  /** Keeps the data in a stanza, and notes the dialect that its sender speaks. */
  hear(stanza: Element, from: string | undefined) {
    for (const data of inlineData(stanza)) {
      if (from) this.#sender(from).dialect = data.dialect;
      if (data.cid && data.base64) optional(() => this.#keep(data.cid!, data, from));
    }
    const features = readInfo(stanza)?.features;
    const advertised = features && BOB_DIALECTS.find((dialect) => features.includes(dialect));
    if (from && advertised) this.#sender(from).dialect = advertised;
  }

  /** An occupant has left, or has taken a new nick. */
  leave(occupant: string, newJid: string | undefined) {
    const sender = this.#senders.get(occupant);
    this.#senders.delete(occupant);
    if (newJid && sender) this.#senders.set(newJid, sender);
  }

  /** The user is joining: the room's nicks may have changed hands unseen. */
  joining(room: string) {
    for (const [jid] of this.#senders) if (jid.startsWith(`${room}/`)) this.#senders.delete(jid);
  }

  peek(cid: string, from: string | undefined): Bytes | undefined {
    const hash = hashOf(cid);
    const verified = hash && this.#store.memory.get(hash);
    if (verified) return verified;
    const sender = this.#senders.get(validJid(from) ?? '');
    const entry = sender && this.#unverified.get(keyOf(sender, cid));
    return entry && entry.expires > Date.now() ? entry.bytes : undefined;
  }

  async resolve({ cid, from, signal, retry }: CidRequest): Promise<Bytes> {
    const hash = hashOf(cid);
    const known = this.peek(cid, from) ?? (hash && (await this.#store.load(hash)));
    if (known) return known;
    if (!from) throw new XmppError('not-found', `There is no sender to ask for ${quote(cid)}.`);

    const to = normalizeJid(from);
    const lookup = {
      key: `${to} ${keyOf(this.#sender(to), cid)}`,
      run: (isWanted: () => boolean) => this.#ask(to, cid, isWanted),
      mayRetry: () => this.#watchers.notify(cidKey(cid)),
    };
    return this.lookups.run(lookup, signal, retry);
  }

  watch(reference: string, changed: () => void): () => void {
    const cid = readCid(reference);
    const hash = hashOf(cid);
    const stop = this.#watchers.add(cidKey(cid), changed);
    const stopAwaiting = hash ? this.#store.memory.watch(hash, changed) : undefined;
    return () => {
      stop();
      stopAwaiting?.();
    };
  }

  notifyAll() {
    this.#watchers.notifyAll();
  }

  clear() {
    this.#senders.clear();
    this.#unverified.clear();
    this.lookups.reset();
  }

  #sender(jid: string): Sender {
    return this.#senders.get(jid) ?? this.#senders.set(jid, { id: this.#nextId++ });
  }

  async #ask(to: string, cid: string, isWanted: () => boolean): Promise<Bytes> {
    const sender = this.#sender(to);
    let refusal;
    for (const dialect of new Set([sender.dialect ?? BOB_DIALECTS[0]!, ...BOB_DIALECTS])) {
      try {
        const request = iq('get', to, dataRequest(cid, dialect));
        const data = dataFor(cid, await this.#connection.request(request, isWanted), to);
        sender.dialect = dialect;
        if (this.#senders.get(to) === sender) this.#keep(cid, data, to);
        return bytesOf(data);
      } catch (error) {
        const { condition = '' } = error as XmppError;
        if (!/^(service-unavailable|feature-not-implemented)$/.test(condition)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }

  #keep(cid: string, data: BobData, from: string | undefined) {
    if (data.maxAge === 0) return;
    const bytes = bytesOf(data);
    const expires = Date.now() + (data.maxAge ?? Infinity) * 1000;
    const hash = data.dialect === DATA_ELEMENT ? undefined : hashOf(cid);
    const { signal } = this.#store.untilCleared;
    const save = () => data.maxAge && !signal.aborted && this.#store.save(hash!, bytes, expires);

    if (hash && hash === sha1(bytes)) {
      this.#store.memory.put(bytes, expires);
      return void save();
    }
    if (from) {
      this.#unverified.set(keyOf(this.#sender(from), cid), { bytes, expires });
      this.#watchers.notify(cidKey(cid));
    }
    // The longer hashes take a moment, during which the bytes are their sender's alone.
    if (hash)
      this.#store.memory.putChecked(hash, bytes, expires).then((ok) => ok && save(), console.error);
  }
}

const keyOf = (sender: Sender, cid: string) => [sender.id, cidKey(cid)].join(' ');

function dataFor(cid: string, result: Element, from: string): BobData {
  const data = inlineData(result).find(({ base64 }) => base64);
  if (!data) throw new XmppError('not-found', `${from} sent no data for ${quote(cid)}.`);
  if (data.cid ? cidKey(data.cid) === cidKey(cid) : data.dialect === DATA_ELEMENT) return data;
  throw new XmppError('invalid', `${from} answered with another cid than ${quote(cid)}.`);
}
