import { sha1 } from '../../../bytes/hash.js';
import { Lru } from '../../../cache/lru.js';
import { logIfBug, type XmppError } from '../../../error.js';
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

/*
 * The server's vCard decides which picture the user has. A hash from anywhere else is only a claim,
 * and a new claim makes us read the vCard. A hash of `''` means "no picture".
 *
 * | State     | Presence carries | Entered when                                                 |
 * | --------- | ---------------- | ------------------------------------------------------------ |
 * | unknown   | no hash          | a session starts, another device claims a different picture, |
 * |           |                  | the last legacy device leaves, or the connection is lost     |
 * |           |                  | before a claim has been checked                              |
 * | confirmed | the vCard's hash | the vCard has been read, or we have published a picture      |
 * | claimed   | the claimed hash | we had a hash, and PEP or the host claims a different one    |
 *
 * In any state, presence carries no hash while a legacy device is online.
 */
type State = { name: 'unknown' } | { name: 'confirmed' } | { name: 'claimed'; hash: string };

/** A claim comes from the account's PEP service, from the host app, or from a device's full JID. */
const FROM_PEP = 'pep';
const FROM_HOST = 'host';
const MAX_CLAIM_SENDERS = 100;

/** ejabberd sends a PEP event first, and copies the picture to the vCard within this time. */
const VCARD_COPY_DELAY_MS = 1000;

/** Decides which avatar hash goes into the user's presence (XEP-0153, sections 4.1 to 4.4). */
export class OwnHash {
  readonly #connection: Connection;
  readonly #downloads: AvatarDownloads;
  readonly #onChange: () => void;

  #state: State = { name: 'unknown' };
  /** The hash that was last confirmed. It outlasts its state, so that claims can be compared to it. */
  #confirmedHash?: string;
  /** The user's other devices that announce no hashes, and so can change the picture unnoticed. */
  readonly #legacyDevices = new Set<string>();
  /** Claims that have caused a read, per sender. A second read would make two clients loop. */
  readonly #ignoredClaims = new Lru<Set<string>>(MAX_CLAIM_SENDERS);
  #hasPepPicture = false;

  #pendingRead?: Promise<void>;
  #pendingPepPoll?: Promise<string | undefined>;
  /** Aborted by a newer read or a publication, so that a stale vCard cannot overwrite their hash. */
  readonly #readLifetime: Lifetime;
  /** Aborted by the next PEP event, so that only the latest event causes a delayed read. */
  readonly #pepEventLifetime: Lifetime;

  /** `onChange` is called whenever `value` may have changed in a way that others should be told. */
  constructor({ connection, lifetimes }: Core, downloads: AvatarDownloads, onChange: () => void) {
    this.#connection = connection;
    this.#downloads = downloads;
    this.#onChange = onChange;
    this.#readLifetime = new Lifetime(lifetimes.connection);
    this.#pepEventLifetime = new Lifetime(lifetimes.connection);
    lifetimes.connection.onEnd(() => this.#handleDisconnect());
  }

  /** What presence should carry: a hash, `''` for no picture, or undefined for "not ready". */
  get value(): string | undefined {
    const state = this.#state;
    if (state.name === 'unknown' || !this.#connection.jid || this.#legacyDevices.size) {
      return undefined;
    }
    return state.name === 'claimed' ? state.hash : this.#confirmedHash;
  }

  handleOnline(resumed: boolean | undefined) {
    if (!resumed) {
      this.#toUnknown();
      this.#hasPepPicture = false;
      this.#legacyDevices.clear();
      this.#ignoredClaims.clear();
    }
    if (this.#state.name === 'unknown') this.readVCard();
    else this.#onChange();
  }

  /** The server will send a PEP event for the picture that we are publishing, and it needs no check. */
  handlePublishing(hash: string) {
    this.#ignoredClaimsOf(FROM_PEP).add(hash);
  }

  handlePublished(hash: string) {
    this.#readLifetime.restart();
    this.#toConfirmed(hash);
  }

  /** Handles available presence that the host app sends. */
  handleHostPresence(presence: Element) {
    // A host that has set the vCard by itself puts the new hash in its presence.
    const hash = readUpdate(presence);
    if (hash !== undefined) void this.#checkClaim(FROM_HOST, hash);
    // Prosody may have sent no event for a change, and this presence is about to repeat our hash.
    if (this.value !== undefined && !this.#pendingRead) void this.#pollPep();
  }

  /** Handles presence from another device on the user's account. */
  handleDevicePresence(presence: Element, device: string) {
    const type = attr(presence, 'type');
    if (type === 'unavailable') {
      this.#ignoredClaims.delete(device);
      this.#removeLegacyDevice(device);
    } else if (!type && !updatesIn(presence).length) {
      this.#legacyDevices.add(device);
      this.#onChange();
    } else if (!type) {
      this.#removeLegacyDevice(device);
      const hash = readUpdate(presence);
      if (hash !== undefined) void this.#checkClaim(device, hash);
    }
  }

  /** Handles a message from the user's bare JID, which may be a PEP event. */
  handleAccountMessage(message: Element) {
    if (!isAboutMetadata(message)) return;
    const hash = readMetadataHash(message);
    if (hash === undefined) this.readVCard();
    else this.#handlePepHash(hash);
    this.#pepEventLifetime.restart();
    after(VCARD_COPY_DELAY_MS, this.#pepEventLifetime.signal, () => {
      // With no picture, there is no download that a tag could share.
      if (hash !== this.#confirmedHash) this.readVCard(hash || undefined);
    });
  }

  /** Reads the vCard and confirms its hash. With `expectedHash`, a tag can share the download. */
  readVCard(expectedHash?: string, attempt = 1) {
    this.#readLifetime.restart();
    const { signal } = this.#readLifetime;
    this.#pendingRead = this.#fetchHash(expectedHash).then(
      (hash) => {
        if (!signal.aborted) this.#toConfirmed(hash);
      },
      (error: XmppError) => {
        logIfBug(error);
        if (signal.aborted) return;
        this.#pendingRead = undefined;
        if (!isTemporary(error)) return;
        after(retryDelay(attempt), signal, () => this.readVCard(expectedHash, attempt + 1));
      },
    );
  }

  #toUnknown() {
    this.#state = { name: 'unknown' };
  }

  /** XEP-0153 allows no hash before the vCard is read, so a claim cannot end the `unknown` state. */
  #toClaimed(hash: string) {
    if (this.#state.name !== 'unknown') this.#state = { name: 'claimed', hash };
  }

  #toConfirmed(hash: string) {
    if (hash !== this.#confirmedHash) this.#forgetOldClaims(hash);
    this.#state = { name: 'confirmed' };
    this.#confirmedHash = hash;
    this.#pendingRead = undefined;
    this.#onChange();
  }

  /** The reset of XEP-0153, section 4.4: withdraw the hash at once, and then read the vCard. */
  #reset(expectedHash?: string) {
    this.#toUnknown();
    this.#onChange();
    this.readVCard(expectedHash);
  }

  #handleDisconnect() {
    if (this.#pendingRead || this.#state.name === 'claimed') this.#toUnknown();
    this.#pendingRead = undefined;
  }

  #removeLegacyDevice(device: string) {
    if (this.#legacyDevices.delete(device) && !this.#legacyDevices.size) this.#reset();
  }

  #handlePepHash(hash: string) {
    this.#hasPepPicture = !!hash;
    void this.#checkClaim(FROM_PEP, hash);
  }

  async #checkClaim(sender: string, hash: string) {
    // A pending read may confirm the claim, and another read may start while we wait for it.
    while (this.#pendingRead) await this.#pendingRead;
    if (hash === this.#confirmedHash) return void this.#ignoredClaims.delete(sender);
    const ignored = this.#ignoredClaimsOf(sender);
    if (ignored.has(hash)) return;
    ignored.add(hash);

    if (!this.#connection.jid) {
      this.#toUnknown();
    } else if (!hash) {
      // The sender may just not know of the picture, so presence keeps its hash during the read.
      this.readVCard();
    } else if (sender === FROM_PEP || sender === FROM_HOST) {
      this.#toClaimed(hash);
      this.readVCard(hash);
    } else {
      this.#reset(hash);
    }
  }

  #ignoredClaimsOf(sender: string): Set<string> {
    return this.#ignoredClaims.get(sender) ?? this.#ignoredClaims.set(sender, new Set());
  }

  /**
   * Forgets all but each sender's latest claim, which they will repeat, and that too if it is the
   * new picture. After a change, a claim that was wrong may be right.
   */
  #forgetOldClaims(newHash: string) {
    for (const [, claims] of this.#ignoredClaims) {
      for (const older of [...claims].slice(0, -1)) claims.delete(older);
      claims.delete(newHash);
    }
  }

  /** Returns the vCard's hash, or PEP's on a server that keeps the picture in PEP alone. */
  async #fetchHash(expectedHash: string | undefined): Promise<string> {
    const account = this.#connection.account!;
    const photo = await this.#downloads.fromVCard(account, expectedHash, { retry: true });
    if (photo instanceof Uint8Array) return sha1(photo);
    if (!this.#hasPepPicture) return '';
    // If the server copies PEP to the vCard, the vCard wins: ejabberd's PEP can keep a removed picture.
    const info = await unlessRefused(this.#connection.request(infoRequest(account)));
    return readSupport(info).converts ? '' : ((await this.#fetchPepHash()) ?? '');
  }

  /** Prosody sends PEP events only to clients that ask for them, and not for every change. */
  async #pollPep() {
    if (this.#pendingPepPoll) return;
    this.#pendingPepPoll = this.#fetchPepHash().catch(logIfBug);
    const hash = await this.#pendingPepPoll;
    this.#pendingPepPoll = undefined;
    if (hash !== undefined) this.#handlePepHash(hash);
  }

  /** Resolves to undefined if PEP does not say which picture it has. */
  async #fetchPepHash(): Promise<string | undefined> {
    try {
      return readMetadataHash(await this.#connection.request(metadataRequest()));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return (error as XmppError).condition === 'item-not-found' ? '' : undefined;
    }
  }
}
