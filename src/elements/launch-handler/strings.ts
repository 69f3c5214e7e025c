import { launchStrings } from '../shared/launch-label.js';
import type { Catalog } from '../shared/localize.js';
import { commonStrings } from '../shared/strings.js';

export const strings = {
  ...commonStrings,
  ...launchStrings,
  'handler.subject': ['Subject', 'Betreff'],
  'handler.body': ['Message', 'Nachricht'],
  'handler.name': ['Name', 'Name'],
  'handler.group': ['Group', 'Gruppe'],
  'handler.nick': ['Nickname', 'Spitzname'],
  'handler.password': ['Password, if the room has one', 'Passwort, falls der Raum eines hat'],
  'handler.send': ['Send', 'Senden'],
  'handler.add': ['Add contact', 'Kontakt hinzufügen'],
  'handler.join': ['Join', 'Beitreten'],
  'handler.confirm': ['Confirm', 'Bestätigen'],
  'handler.close': ['Close', 'Schließen'],
  'handler.as': ['Signed in as {jid}', 'Angemeldet als {jid}'],
  'handler.guests': ['Invites {jids}.', 'Lädt {jids} ein.'],
  'handler.other-account': [
    'This link was meant for {jid}.',
    'Dieser Link war für {jid} bestimmt.',
  ],
  'handler.offline': [
    'Sign in to go on. What you typed is kept.',
    'Bitte anmelden. Ihre Eingaben bleiben erhalten.',
  ],
  'handler.sign-in': ['Sign in', 'Anmelden'],
  'handler.unreadable': [
    'This link or file cannot be opened',
    'Der Link oder die Datei lässt sich nicht öffnen',
  ],
  'handler.unsupported': [
    'This app cannot do “{action}”.',
    'Diese App unterstützt „{action}“ nicht.',
  ],
  'handler.own-client': ['Open in another app', 'In einer anderen App öffnen'],
  'handler.captcha': [
    'The room asks you to solve a puzzle first.',
    'Der Raum stellt zuerst eine Aufgabe.',
  ],
  'refused.captcha': [
    'The answer was wrong or too late. Join again for a new puzzle.',
    'Die Antwort war falsch oder zu spät. Für eine neue Aufgabe erneut beitreten.',
  ],
  'refused.token': [
    'The invitation is not valid, or has expired.',
    'Die Einladung ist ungültig oder abgelaufen.',
  ],
  'refused.bad-nick': ['This nickname cannot be used.', 'Dieser Spitzname ist nicht möglich.'],
  'refused.not-authorized': [
    'The password is missing or wrong.',
    'Das Passwort fehlt oder ist falsch.',
  ],
  'refused.forbidden': ['You are banned from this room.', 'Sie sind aus diesem Raum verbannt.'],
  'refused.registration-required': [
    'This room is for members only.',
    'Dieser Raum ist nur für Mitglieder.',
  ],
  'refused.conflict': ['That nickname is taken.', 'Dieser Spitzname ist vergeben.'],
  'refused.not-acceptable': [
    'Use the nickname that is reserved for you.',
    'Bitte den reservierten Spitznamen verwenden.',
  ],
  'refused.service-unavailable': ['This room is full.', 'Dieser Raum ist voll.'],
  'refused.item-not-found': ['There is no such room.', 'Diesen Raum gibt es nicht.'],
  'refused.not-allowed': ['You may not create this room.', 'Sie dürfen diesen Raum nicht anlegen.'],
  'refused.unreachable': [
    'This address does not exist or cannot be reached.',
    'Diese Adresse gibt es nicht oder sie ist nicht erreichbar.',
  ],
} satisfies Catalog;

export type Key = keyof typeof strings;
