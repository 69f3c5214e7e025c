import { attr, child, childText, type Element, payload } from '../../xml/element.js';
import { bare, isBare } from '../core/jid.js';
import { MUC_USER, NICK, VCARD } from '../core/namespaces.js';
import { isError, readError } from '../core/stanza.js';
import { isFromRoom } from '../room/muc.js';
import { readAvatarData, readMetadata } from './pep.js';
import { meansNoVCard, type Photo, readPhoto, readUpdate } from './vcard.js';

/** Whose avatar a stanza is about. */
export function readOwner(stanza: Element): { jid?: string; occupant: boolean; name?: string } {
  const vCard = isError(stanza) ? undefined : payload(stanza, 'vCard', VCARD);
  // What has no sender comes from the receiver's own account.
  const jid = attr(stanza, 'from') ?? (bare(attr(stanza, 'to') ?? '') || undefined);
  const names = [
    childText(vCard, 'FN'),
    childText(vCard, 'NICKNAME'),
    childText(stanza, 'nick', NICK),
  ];
  // Only a room answers a vCard request from a full JID.
  const isRelayed = isFromRoom(stanza) || !!child(stanza, 'x', MUC_USER) || !!vCard;
  return {
    jid,
    occupant: !!jid && !isBare(jid) && isRelayed,
    name: names.find((name) => name?.trim()),
  };
}

/** The picture in a stanza, or else the hash that it announces. */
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
  const hash = isAvailable ? readUpdate(stanza) : readMetadata(stanza)?.hash;
  return hash === '' ? { photo: null } : { photo: readAvatarData(stanza), hash };
}
