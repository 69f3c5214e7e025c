import { memoize } from '../../utils/memoize.js';
import { attr, childText, type Element, payload } from '../../xml/element.js';
import { bare, isBare } from '../core/jid.js';
import { NICK, VCARD } from '../core/namespaces.js';
import { isError, readError } from '../core/stanza.js';
import { isFromRoom } from '../room/muc.js';
import { readAvatarData, readMetadataHash } from './pep.js';
import { meansNoVCard, type Photo, readPhoto, readUpdate } from './vcard.js';

const MAX_NAME_LENGTH = 256;

/** Reads whose avatar a stanza is about. */
export const readOwner = memoize((stanza: Element) => {
  const vCard = isError(stanza) ? undefined : payload(stanza, 'vCard', VCARD);
  // A stanza with no `from` comes from the receiver's own account.
  const jid = attr(stanza, 'from') ?? (bare(attr(stanza, 'to') ?? '') || undefined);
  const names = [
    childText(vCard, 'FN'),
    childText(vCard, 'NICKNAME'),
    childText(stanza, 'nick', NICK),
  ];
  // Only a room answers a vCard request from a full JID.
  const isViaRoom = isFromRoom(stanza) || !!vCard;
  return {
    jid,
    occupant: !!jid && !isBare(jid) && isViaRoom,
    name: names.find((name) => name?.trim())?.slice(0, MAX_NAME_LENGTH),
  };
});

/** Reads the picture in a stanza, or else the hash that the stanza announces. */
export function readPicture(stanza: Element): { photo?: Photo; hash?: string } {
  if (isError(stanza)) {
    if (stanza.name !== 'iq') return {};
    const error = readError(stanza);
    if (meansNoVCard(error)) return { photo: null };
    throw error;
  }
  const vCard = payload(stanza, 'vCard', VCARD);
  if (vCard) return { photo: readPhoto(vCard) };
  const isAvailable = stanza.name === 'presence' && !attr(stanza, 'type');
  const hash = isAvailable ? readUpdate(stanza) : readMetadataHash(stanza);
  return hash === '' ? { photo: null } : { photo: readAvatarData(stanza), hash };
}
