import { sha1 } from '../../../bytes/hash.js';
import { Lru } from '../../../cache/lru.js';
import type { XmppError } from '../../../error.js';
import {
  isAboutMetadata,
  metadataRequest,
  readMetadataHash,
  readSupport,
} from '../../../protocol/avatar/pep.js';
import { readUpdate, updatesIn } from '../../../protocol/avatar/vcard.js';
import { infoRequest } from '../../../protocol/core/disco.js';
import { isRefusal, isTemporary, unlessRefused } from '../../../protocol/core/stanza.js';
import { after } from '../../../utils/async.js';
import { Lifetime } from '../../../utils/lifetime.js';
import { attr, type Element } from '../../../xml/element.js';
import type { Core } from '../../core/module.js';
import type { Connection } from '../../core/requests/connection.js';
import { retryDelay } from '../../core/requests/lookups.js';
import type { AvatarDownloads } from '../downloads.js';

/** Who may name a hash, beside the user's other resources. */
const [PEP, HOST] = ['pep', 'host'];

/** ejabberd sends a PEP event before it has changed the vCard, which it does well within this. */
const CONVERSION_TIME = 1000;

/** Knows which picture the server has for the user: XEP-0153, sections 4.1 to 4.4. */
export class OwnHash {
  readonly #connection: Connection;
  readonly #downloads: AvatarDownloads;
  readonly #changed: () => void;

  /** That of the picture as last seen, `''` for none. */
  #hash?: string;
  #isReady = false;
  /** What PEP or the host has just named, until the vCard has been read. */
  #expected?: string;
  #hasPepPicture = false;
  #isAskingPep = false;
  /** The user's other resources that do not know XEP-0153, and so may change the picture unseen. */
  readonly #silent = new Set<string>();
  /** By who named them, the values that were checked in vain. Checking twice would let two clients loop. */
  readonly #checked = new Lru<Set<string>>(100);
  #download?: Promise<void>;
  /** Ends when a newer word on the picture overtakes the download, or its retry. */
  readonly #reading: Lifetime;
  /** Ends with the next PEP event. */
  readonly #lastEvent: Lifetime;

  constructor({ connection, lifetimes }: Core, downloads: AvatarDownloads, changed: () => void) {
    this.#connection = connection;
    this.#downloads = downloads;
    this.#changed = changed;
    this.#reading = new Lifetime(lifetimes.connection);
    this.#lastEvent = new Lifetime(lifetimes.connection);
    lifetimes.connection.onEnd(() => {
      // What a download that was cut off was to find out is still unknown.
      if (this.#download || this.#expected) this.#isReady = false;
      this.#download = this.#expected = undefined;
    });
  }

  /** What presence should carry: a hash, `''` for no picture, or undefined while not ready. */
  get value(): string | undefined {
    const isSure = this.#connection.jid && this.#isReady && !this.#silent.size;
    return isSure ? (this.#expected ?? this.#hash) : undefined;
  }

  online(resumed: boolean | undefined) {
    if (!resumed) {
      this.#isReady = this.#hasPepPicture = false;
      this.#silent.clear();
      this.#checked.clear();
    }
    if (this.#isReady) this.#changed();
    else this.read();
  }

  /** The event that the server will send for this picture is no news. */
  publishing(hash: string) {
    this.#checkedFor(PEP).add(hash);
  }

  published(hash: string) {
    this.#reading.restart();
    this.#settle(hash);
  }

  /** Takes presence from another resource of the user's. */
  hearResource(presence: Element, from: string) {
    const type = attr(presence, 'type');
    if (type && type !== 'unavailable') return;
    if (type) this.#checked.delete(from);
    if (!type && !updatesIn(presence).length) {
      this.#silent.add(from);
      this.#changed();
    } else if (this.#silent.delete(from) && !this.#silent.size) {
      this.#reset();
    }
    const value = type ? undefined : readUpdate(presence);
    if (value !== undefined) void this.#compare(from, value);
  }

  /** Takes a message from the user's own account, which may be a PEP event. */
  hearAccount(message: Element) {
    if (!isAboutMetadata(message)) return;
    const hash = readMetadataHash(message);
    if (hash === undefined) this.read();
    else this.#hearPep(hash);
    this.#lastEvent.restart();
    after(
      CONVERSION_TIME,
      this.#lastEvent.signal,
      () => hash === this.#hash || this.read(hash || undefined),
    );
  }

  /** Takes available presence of the host's. */
  hearHost(presence: Element) {
    // A host that has set the vCard by itself names the picture in its presence.
    const named = readUpdate(presence);
    if (named !== undefined) void this.#compare(HOST, named);
    if (this.value !== undefined && !this.#download) void this.#checkPep();
  }

  /** Reads the vCard, which may have changed. */
  read(expected?: string, tries = 1) {
    this.#reading.restart();
    const { signal } = this.#reading;
    this.#download = this.#fetch(expected).then(
      (hash) => {
        if (!signal.aborted) this.#settle(hash);
      },
      (error: XmppError) => {
        if (signal.aborted) return;
        this.#download = undefined;
        if (isTemporary(error))
          after(retryDelay(tries), signal, () => this.read(expected, tries + 1));
      },
    );
  }

  async #fetch(expected: string | undefined): Promise<string> {
    const { account } = this.#connection;
    const photo = await this.#downloads.fromVCard(account!, expected, undefined, true);
    if (photo instanceof Uint8Array) return sha1(photo);
    if (!this.#hasPepPicture) return '';
    // Where the server converts, the vCard decides: ejabberd may keep in PEP what was removed there.
    const reply = await unlessRefused(this.#connection.request(infoRequest(account!)));
    return (!readSupport(reply).converts && (await this.#askPep())) || '';
  }

  /** Prosody tells a host of a change only if its capabilities ask for that, and not of every one. */
  async #checkPep() {
    if (this.#isAskingPep) return;
    this.#isAskingPep = true;
    const hash = await this.#askPep().catch(() => undefined);
    this.#isAskingPep = false;
    if (hash !== undefined) this.#hearPep(hash);
  }

  async #askPep(): Promise<string | undefined> {
    try {
      return readMetadataHash(await this.#connection.request(metadataRequest()));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return (error as XmppError).condition === 'item-not-found' ? '' : undefined;
    }
  }

  #hearPep(hash: string) {
    this.#hasPepPicture = !!hash;
    void this.#compare(PEP, hash);
  }

  async #compare(who: string, value: string) {
    // The vCard that is on its way may settle it.
    while (this.#download) await this.#download;
    if (value === this.#hash) return this.#checked.delete(who);
    const checked = this.#checkedFor(who);
    if (checked.has(value)) return;
    checked.add(value);
    if (!this.#connection.jid) return void (this.#isReady = false);
    if (!value) return this.read();
    if (who !== PEP && who !== HOST) return this.#reset(value);
    this.#expected = value;
    this.read(value);
  }

  #checkedFor(who: string): Set<string> {
    return this.#checked.get(who) ?? this.#checked.set(who, new Set());
  }

  #reset(expected?: string) {
    this.#isReady = false;
    this.#changed();
    this.read(expected);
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
    this.#download = this.#expected = undefined;
    this.#isReady = true;
    this.#changed();
  }
}
