import { type Bytes, decodeBase64, encodeBase64 } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { attempt, XmppError } from '../../error.js';
import { children, childText, copy, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { VCARD, VCARD_UPDATE } from '../core/namespaces.js';
import { iq, isTemporary } from '../core/stanza.js';
import { webUrl } from '../core/url.js';

/** A picture's bytes, its URL, or null for no picture. */
export type Photo = Bytes | URL | null;

/** A vCard or a room may offer one picture in several formats. Only this many are read. */
export const MAX_FORMATS = 8;

export const emptyVCard = () => xml('vCard', { xmlns: VCARD });

export const vCardRequest = (to: string | undefined) => iq('get', to, emptyVCard());

/** Whether an error only says that there is no vCard. */
export const meansNoVCard = (error: unknown) =>
  error instanceof XmppError &&
  !isTemporary(error) &&
  /^(item-not-found|service-unavailable)$/.test(error.condition ?? '');

/** Reads a vCard's picture. If there are several, one with a `wanted` hash is preferred. */
export function readPhoto(vCard: Element | undefined, wanted: string[] = []): Photo {
  const photos = children(vCard, 'PHOTO').slice(0, MAX_FORMATS);
  const decoded = photos
    .map((photo) => childText(photo, 'BINVAL')?.trim())
    .flatMap((base64) => (base64 ? [attempt(() => decodeBase64(base64))] : []));
  const readable = decoded.filter((bytes) => bytes instanceof Uint8Array);
  const best = readable.find((bytes) => wanted.includes(sha1(bytes))) ?? readable[0] ?? decoded[0];
  if (best instanceof XmppError) throw best;
  return best ?? photos.map((photo) => webUrl(childText(photo, 'EXTVAL'))).find(Boolean) ?? null;
}

/** Returns a copy of the vCard with another picture, or with none. */
export function withPhoto(vCard: Element, image: { bytes: Bytes; type: string } | null): Element {
  const changed = copy(vCard, children(vCard, 'PHOTO'));
  if (image) {
    const binval = xml('BINVAL', {}, encodeBase64(image.bytes));
    changed.append(xml('PHOTO', {}, xml('TYPE', {}, image.type), binval));
  }
  return changed;
}

/** Reads the hash in a presence: `''` for no picture, or undefined if it announces nothing. */
export function readUpdate(presence: Element): string | undefined {
  const photo = updatesIn(presence).flatMap((update) => children(update, 'photo'))[0];
  const text = photo?.getText().trim();
  return text && readSha1(text);
}

export const updatesIn = (presence: Element) => children(presence, 'x', VCARD_UPDATE);

export const updateElement = (hash: string | undefined) =>
  xml('x', { xmlns: VCARD_UPDATE }, hash !== undefined && xml('photo', {}, hash));
