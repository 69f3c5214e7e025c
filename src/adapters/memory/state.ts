import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { sniff } from '../../bytes/sniff.js';
import { emptyVCard, readPhoto, updateElement, withPhoto } from '../../protocol/avatar/vcard.js';
import { CLIENT } from '../../protocol/core/namespaces.js';
import { errorElement } from '../../protocol/core/stanza.js';
import { attr, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';

export interface Captcha {
  image: Bytes;
  answer: string;
}

export interface MemoryRoom {
  photo?: Bytes | null;
  password?: string;
  /** Called for each challenge. */
  captcha?: () => Captcha;
  /** The occupants' pictures, by nick. */
  occupants?: Record<string, Bytes | null>;
}

export interface MemoryService {
  /** Plain XEP-0077 fields. `username` and `password` by default. */
  fields?: string[];
  /** If set, the service sends a data form with a CAPTCHA. Called for each form. */
  captcha?: () => Captcha;
  /** User names that are taken. */
  taken?: string[];
}

export const withType = (bytes: Bytes) => ({
  bytes,
  type: sniff(bytes) ?? 'application/octet-stream',
});

/** The simulated server's data, and the methods that send stanzas to the user. */
export class ServerState {
  readonly vCards = new Map<string, Element>();
  readonly data = new Map<string, Bytes>();
  readonly rooms = new Map<string, MemoryRoom>();
  readonly services = new Map<string, MemoryService>();
  readonly deliver: (stanza: Element) => void;

  constructor(deliver: (stanza: Element) => void) {
    this.deliver = deliver;
  }

  setPhoto(jid: string, photo: Bytes | null | undefined) {
    const vCard = this.vCards.get(jid) ?? emptyVCard();
    this.vCards.set(jid, withPhoto(vCard, photo ? withType(photo) : null));
  }

  /** Sends a presence with the hash of the picture in `jid`'s vCard. */
  announce(jid: string, from = jid, ...more: Element[]) {
    const photo = readPhoto(this.vCards.get(jid));
    const update = updateElement(photo instanceof Uint8Array ? sha1(photo) : '');
    this.deliver(xml('presence', { xmlns: CLIENT, from }, update, more));
  }

  reply(request: Element, type: string, ...content: Element[]) {
    const attributes = { xmlns: CLIENT, type, id: attr(request, 'id'), from: attr(request, 'to') };
    this.deliver(xml(request.name, attributes, content));
  }

  refuse(stanza: Element, condition: string) {
    this.reply(stanza, 'error', errorElement('cancel', condition));
  }
}
