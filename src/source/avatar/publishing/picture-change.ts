import { sha1 } from '../../../bytes/hash.js';
import { logIfBug, optional, XmppError } from '../../../error.js';
import { readSupport } from '../../../protocol/avatar/pep.js';
import type { SquareImage } from '../../../protocol/avatar/pep-publish.js';
import { emptyVCard, readPhoto, withPhoto } from '../../../protocol/avatar/vcard.js';
import { infoRequest, isRoomInfo } from '../../../protocol/core/disco.js';
import { iq, isRefusal, unlessRefused } from '../../../protocol/core/stanza.js';
import { attr, children, type Element } from '../../../xml/element.js';
import type { Connection } from '../../core/requests/connection.js';
import { getVCard } from '../downloads.js';
import { PepAvatar } from './pep-avatar.js';

const hasPhoto = (vCard: Element) => children(vCard, 'PHOTO').length > 0;

/** Writes or removes one picture in the vCard, PEP or both (XEP-0398), and changes nothing else. */
export class PictureChange {
  readonly account: string;
  /** `''` for a removal. */
  readonly hash: string;
  /** Whether anything has been sent that may have changed the account. */
  hasWritten = false;

  readonly #connection: Connection;
  readonly #image: SquareImage | null;
  readonly #onStored: (hash: string) => void;
  /** The hash that PEP had before the change. */
  #previousPepHash?: string;

  /** `onStored` is called as soon as others can see the change. */
  constructor(
    connection: Connection,
    account: string,
    image: SquareImage | null,
    onStored: (hash: string) => void,
  ) {
    this.#connection = connection;
    this.account = account;
    this.#image = image;
    this.#onStored = onStored;
    this.hash = image ? sha1(image.bytes) : '';
  }

  async applyToRoom(room: string) {
    // ejabberd stores a vCard that is sent to another account as the user's own.
    const reply = await unlessRefused(this.request(infoRequest(room)));
    if (!reply || !isRoomInfo(reply)) throw new XmppError('forbidden', `${room} is not a room.`);
    await this.#writeVCard(await this.#readVCard(room), room);
  }

  async applyToAccount() {
    const { pep, converts } = await this.#readServer();
    this.#previousPepHash = pep?.hash;
    await this.#write(pep, converts);
  }

  /** Completes the change if a part of it has arrived, and no other device has made one since. */
  async finish() {
    const { pep, converts } = await this.#readServer();
    if (!pep || ![this.#previousPepHash, this.hash].includes(pep.hash)) return;
    const isInPep = this.#image ? pep.dataId === this.hash : pep.hash === '';
    if (isInPep || this.#isAppliedTo(await this.#readVCard())) await this.#write(pep, converts);
  }

  /** Sends only while the account that asked is the one that is signed in. */
  async request(request: Element): Promise<Element> {
    if (this.#connection.account !== this.account || !this.#connection.jid) {
      throw new XmppError('offline', 'The account is not signed in.');
    }
    if (attr(request, 'type') === 'set') this.hasWritten = true;
    return this.#connection.request(request);
  }

  async #readServer() {
    const reply = await unlessRefused(this.request(infoRequest(this.account)));
    const { converts, hasPep } = readSupport(reply);
    return { pep: hasPep ? await PepAvatar.read(this, converts) : undefined, converts };
  }

  async #write(pep: PepAvatar | undefined, converts: boolean) {
    if (pep && converts) {
      // Prosody's vCard is a lossy view of the profile, so writing it back would delete fields.
      // ejabberd may have a picture in the vCard alone, which empty metadata removes.
      const hasPicture = !this.#image && (pep.hash !== '' || hasPhoto(await this.#readVCard()));
      return this.#writePep(pep, hasPicture);
    }
    const vCard = await this.#readVCard();
    // Anyone can read a vCard, so a picture that the user keeps from strangers stays out of it.
    if (pep?.isRestricted && !hasPhoto(vCard)) return this.#writePep(pep, pep.hash !== '');
    await this.#writeVCard(vCard);
    await pep?.write(this.#image, pep.hash !== '').catch((error: unknown) => {
      // The vCard is enough, unless PEP goes on showing the old picture.
      if (!isRefusal(error) || pep.hash !== '') throw error;
    });
  }

  async #writePep(pep: PepAvatar, hasPicture: boolean) {
    await pep.write(this.#image, hasPicture);
    this.#onStored(this.hash);
  }

  async #readVCard(address = this.account): Promise<Element> {
    return (await getVCard(this, address)) ?? emptyVCard();
  }

  /** A set replaces the whole vCard, so `vCard` must be what the server has now. */
  async #writeVCard(vCard: Element, to?: string) {
    const set = (content: Element) => this.request(iq('set', to, content));
    try {
      if (!this.#isAppliedTo(vCard)) await set(withPhoto(vCard, this.#image));
    } catch (error) {
      // ejabberd stores a vCard even if it refuses it as too large, so the old one is put back.
      if ((error as XmppError).code === 'too-large') await set(vCard).catch(logIfBug);
      throw error;
    }
    this.#onStored(this.hash);
  }

  #isAppliedTo(vCard: Element): boolean {
    const photo = optional(() => readPhoto(vCard));
    return this.#image
      ? photo instanceof Uint8Array && sha1(photo) === this.hash
      : !hasPhoto(vCard);
  }
}
