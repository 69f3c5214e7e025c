import { displayJid, splitJid } from '../../protocol/jid.js';
import { type Launch, param } from '../../protocol/launch-types.js';
import type { Catalog, Translate } from './localize.js';

export const launchStrings = {
  'launch.message': ['Send a message to {jid}', 'Nachricht an {jid} senden'],
  'launch.chat': ['Chat with {jid}', 'Mit {jid} chatten'],
  'launch.subscribe': ['Add {jid} as a contact', '{jid} als Kontakt hinzufügen'],
  'launch.groupchat': ['Join {jid}', '{jid} beitreten'],
  'launch.register': ['Register with {jid}', 'Bei {jid} registrieren'],
  'launch.invite': ['Invite people to {jid}', 'Personen nach {jid} einladen'],
  'launch.remove': ['Remove {jid} from your contacts', '{jid} aus den Kontakten entfernen'],
  'launch.unsubscribe': ['Stop following {jid}', '{jid} nicht mehr folgen'],
  'launch.unregister': ['Cancel your registration with {jid}', 'Registrierung bei {jid} löschen'],
  'launch.other': ['Open {jid}', '{jid} öffnen'],
} satisfies Catalog;

type Key = keyof typeof launchStrings;

/** Whom a launch acts on. In an invitation to register, the localpart is the new user's name. */
export function subjectOf(launch: Launch): string {
  const isInvitation = launch.action === 'register' && param(launch, 'preauth') !== undefined;
  return isInvitation ? splitJid(launch.jid).domain : launch.jid || (launch.account ?? '');
}

/** Says what a launch does, and none of its parameters, which may be secrets. */
export function launchLabel(launch: Launch, t: Translate<Key>): string {
  const key = `launch.${launch.action}`;
  // Direction marks in a resource could make the address read as another.
  const jid = displayJid(subjectOf(launch)).replace(/\p{Bidi_Control}/gu, '');
  return t(launch.jid && key in launchStrings ? (key as Key) : 'launch.other', { jid });
}
