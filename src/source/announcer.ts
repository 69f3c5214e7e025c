import { Lru } from '../cache/lru.js';
import type { XmppError } from '../protocol/error.js';
import { sha1 } from '../protocol/hash.js';
import { bare, isBare } from '../protocol/jid.js';
import { isTemporary } from '../protocol/stanza.js';
import { readUpdate, updatesIn } from '../protocol/vcard.js';
import { attr, type Element } from '../protocol/xml.js';
import type { AvatarDownloads } from './avatar-downloads.js';
import type { Connection } from './connection.js';
import { backOff } from './lookups.js';
import { SentPresences } from './sent-presences.js';

/** Decides which hash the user's presence carries: XEP-0153, sections 4.1 to 4.4. */
export class Announcer {
  readonly #connection: Connection;
  readonly #downloads: AvatarDownloads;
  readonly #presences: SentPresences;

  /** That of the vCard's picture as last seen, `''` for none. */
  #hash?: string;
  #isReady = false;
  /** The user's other resources that do not know XEP-0153, and so may change the picture unseen. */
  readonly #silent = new Set<string>();
  /** By resource, the values that were checked in vain. Checking twice would let two clients loop. */
  readonly #checked = new Lru<Set<string>>(100);
  #download?: Promise<void>;
  #retryTimer?: ReturnType<typeof setTimeout>;

  constructor(connection: Connection, downloads: AvatarDownloads) {
    this.#connection = connection;
    this.#downloads = downloads;
    this.#presences = new SentPresences(connection);
  }

  /** `resumed` is undefined where the adapter cannot tell. */
  online(resumed: boolean | undefined) {
    if (resumed === false) this.#presences.dropInDoubt();
    if (resumed) this.#presences.setInDoubt(false);
    if (!resumed) {
      this.#isReady = false;
      this.#silent.clear();
      this.#checked.clear();
    }
    if (this.#isReady) this.#announce();
    else this.#read();
  }

  offline() {
    this.#presences.setInDoubt(true);
    clearTimeout(this.#retryTimer);
    // What a download that was cut off was to find out is still unknown.
    if (this.#download) this.#isReady = false;
    this.#download = undefined;
  }

  decorate(presence: Element): Element {
    return this.#presences.decorate(presence, this.#advertised);
  }

  published(hash: string) {
    this.#download = undefined;
    this.#presences.assumeResumed();
    this.#settle(hash);
  }

  /** The vCard may have changed. */
  recheck() {
    this.#read();
  }

  hear(presence: Element, from: string) {
    const { jid, account } = this.#connection;
    if (bare(from) !== account) {
      this.#presences.hear(presence, from);
      return this.#announce();
    }
    if (!jid || from === jid || isBare(from)) return;
    const type = attr(presence, 'type');
    if (type && type !== 'unavailable') return;
    // Presence only reaches a session that has sent its own, so this one was resumed.
    this.#presences.assumeResumed();

    if (type) this.#checked.delete(from);
    if (!type && !updatesIn(presence).length) {
      this.#silent.add(from);
      this.#announce();
    } else if (this.#silent.delete(from) && !this.#silent.size) {
      this.#reset();
    }
    const value = type ? undefined : readUpdate(presence);
    if (value !== undefined) void this.#compare(from, value);
  }

  get #advertised() {
    return this.#connection.jid && this.#isReady && !this.#silent.size ? this.#hash : undefined;
  }

  #announce() {
    this.#presences.update(this.#advertised);
  }

  async #compare(resource: string, value: string) {
    // The vCard that is on its way may settle it.
    while (this.#download) await this.#download;
    if (!this.#connection.jid) return;
    if (value === this.#hash) return this.#checked.delete(resource);
    const checked = this.#checked.get(resource) ?? this.#checked.set(resource, new Set());
    if (checked.has(value)) return;
    checked.add(value);
    if (value) this.#reset(value);
    else this.#read();
  }

  #reset(expected?: string) {
    this.#isReady = false;
    this.#announce();
    this.#read(expected);
  }

  #read(expected?: string, tries = 1) {
    clearTimeout(this.#retryTimer);
    const isLatest = () => this.#download === download && !(this.#download = undefined);
    const download: Promise<void> = this.#downloads
      .fromVCard(this.#connection.account!, expected, undefined, true)
      .then(
        (photo) => {
          if (isLatest()) this.#settle(photo instanceof Uint8Array ? sha1(photo) : '');
        },
        (error: XmppError) => {
          if (!isLatest() || !isTemporary(error)) return;
          this.#retryTimer = setTimeout(() => this.#read(expected, tries + 1), backOff(tries));
        },
      );
    this.#download = download;
  }

  #settle(hash: string) {
    if (hash !== this.#hash) {
      // The picture did change, so a value that was wrong before may be right next time.
      for (const [, values] of this.#checked) {
        for (const value of [...values].slice(0, -1)) values.delete(value);
        values.delete(hash);
      }
    }
    this.#hash = hash;
    this.#isReady = true;
    this.#announce();
  }
}
