import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { sniff } from '../../bytes/sniff.js';
import { clearedError, quote, tooLarge, XmppError } from '../../error.js';
import { cidKey, cidOf, dataElement, isData, readCid, readData } from '../../protocol/bob/data.js';
import { errorFor, resultFor } from '../../protocol/core/stanza.js';
import type { Lifetime } from '../../utils/lifetime.js';
import { attr, type Element, elements } from '../../xml/element.js';
import type { Core, SourceModule } from '../core/module.js';

const MAX_SHARED_BYTES = 8 * 1024;
const MAX_AGE_SECONDS = 86_400;
/** Receivers read it into a 32-bit integer. */
const LONGEST_AGE_SECONDS = 2 ** 31 - 1;

export interface ShareOptions {
  /** The largest size to accept. 8 KiB by default. */
  maxBytes?: number;
  /** For how many seconds receivers may keep it. A day by default. */
  maxAge?: number;
}

interface Share {
  bytes: Bytes;
  type: string;
  maxAge: number;
}

/** Serves what the host has shared. Serving the cache too would reveal what the user has seen. */
export class Shares implements SourceModule {
  readonly #shares = new Map<string, Share>();
  readonly #lifetime: Lifetime;

  constructor({ lifetimes }: Core) {
    this.#lifetime = lifetimes.cache;
  }

  async add(blob: Blob, { maxBytes = MAX_SHARED_BYTES, maxAge = MAX_AGE_SECONDS }: ShareOptions) {
    if (!blob?.size) throw new XmppError('invalid', 'Only a Blob with content can be shared.');
    if (blob.size > maxBytes) {
      throw tooLarge(`The data has ${blob.size} bytes, over the ${maxBytes} allowed.`);
    }
    const { signal } = this.#lifetime;
    const bytes = new Uint8Array(await blob.arrayBuffer());
    if (signal.aborted) throw clearedError();
    const type = sniff(bytes) ?? (blob.type || 'application/octet-stream');
    const cid = cidOf(sha1(bytes));
    const seconds = Math.min(Math.max(0, Math.floor(maxAge) || 0), LONGEST_AGE_SECONDS);
    this.#shares.set(cidKey(cid), { bytes, type, maxAge: seconds });
    return cid;
  }

  find(cid: string): Share | undefined {
    return this.#shares.get(cidKey(readCid(cid)));
  }

  get(cid: string): Share {
    const share = this.find(cid);
    if (!share) throw new XmppError('not-found', `${quote(cid)} is not shared.`);
    return share;
  }

  delete(cid: string) {
    this.#shares.delete(cidKey(readCid(cid)));
  }

  reset() {
    this.#shares.clear();
  }

  dispose() {
    this.reset();
  }

  answer(request: Element): Element | undefined {
    const payload = elements(request).find(isData);
    if (!payload) return undefined;
    const { cid, dialect, base64 } = readData(payload);
    // Movim asks with an empty `set`, but a `set` that carries bytes is no request.
    if (base64 && attr(request, 'type') === 'set') return undefined;
    if (!cid) return errorFor(request, 'modify', 'bad-request');
    const share = this.find(cid);
    return share
      ? resultFor(request, dataElement(cid, share, dialect))
      : errorFor(request, 'cancel', 'item-not-found');
  }
}
