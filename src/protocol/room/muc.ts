import { attr, child, children, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { bare, validJid } from '../core/jid.js';
import { CLIENT, DATA_FORM, MUC, MUC_OWNER, MUC_USER, OCCUPANT_ID } from '../core/namespaces.js';
import { iq, senderOf } from '../core/stanza.js';

/** The status codes of XEP-0045 that we use. */
export const Status = { changed: '104', self: '110', created: '201', newNick: '303' } as const;

export const hasStatus = (stanza: Element, code: string) =>
  children(child(stanza, 'x', MUC_USER), 'status').some((status) => attr(status, 'code') === code);

/** Whether a stanza shows that it comes from a room or one of its occupants. */
export const isFromRoom = (stanza: Element) =>
  attr(stanza, 'type') === 'groupchat' ||
  !!(child(stanza, 'x', MUC_USER) ?? child(stanza, 'occupant-id', OCCUPANT_ID));

/** XEP-0421 allows no longer id. */
const MAX_ID_LENGTH = 128;

/**
 * Returns a key for one person in a room, whatever their nick. It has the form of an occupant's
 * JID, and cannot equal one, because no nick has a line break.
 */
export const personIn = (room: string, id: string | number) => [bare(room), id].join('/\n');

export const isPerson = (name: string) => name.includes('\n');

/** Returns the key of a stanza's sender, if the stanza has an occupant id (XEP-0421). */
export function readPerson(stanza: Element, from: string): string | undefined {
  const id = attr(children(stanza, 'occupant-id', OCCUPANT_ID).at(-1), 'id');
  return id && id.length <= MAX_ID_LENGTH ? personIn(from, `id ${id}`) : undefined;
}

export const joinsIn = (presence: Element) => children(presence, 'x', MUC);

/** The occupant JID that an unavailable presence moves to, if it is a nick change. */
export function renamedTo(presence: Element): string | undefined {
  const nick = attr(child(child(presence, 'x', MUC_USER), 'item'), 'nick');
  if (!nick || !hasStatus(presence, Status.newNick)) return undefined;
  return validJid(`${bare(senderOf(presence) ?? '')}/${nick}`);
}

export const joinPresence = (occupant: string, id: string, password?: string) =>
  xml(
    'presence',
    { xmlns: CLIENT, to: occupant, id },
    xml('x', { xmlns: MUC }, password && xml('password', {}, password)),
  );

export const leavePresence = (occupant: string) =>
  xml('presence', { xmlns: CLIENT, to: occupant, type: 'unavailable' });

export const unlockRequest = (room: string) =>
  iq(
    'set',
    room,
    xml('query', { xmlns: MUC_OWNER }, xml('x', { xmlns: DATA_FORM, type: 'submit' })),
  );
