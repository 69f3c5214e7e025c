import type { Catalog } from '../shared/localize.js';
import { commonStrings } from '../shared/strings.js';

export const strings = {
  ...commonStrings,
  'form.submit': ['Submit', 'Absenden'],
  'form.register': ['Register', 'Registrieren'],
  'form.yes': ['Yes', 'Ja'],
  'form.no': ['No', 'Nein'],
  'form.lines': ['One per line.', 'Ein Eintrag pro Zeile.'],
  'form.others': ['Others, one per line', 'Weitere, einer pro Zeile'],
  'form.web': ['Continue on {host}', 'Weiter auf {host}'],
  'form.already-registered': ['You are already registered.', 'Sie sind bereits registriert.'],
  'form.registered': ['You are registered.', 'Sie sind registriert.'],
  'form.accepted': ['Your answer was accepted.', 'Ihre Antwort wurde angenommen.'],
  'form.wrong': ['The answer was wrong.', 'Die Antwort war falsch.'],
  'form.expired': ['The challenge has expired.', 'Die Aufgabe ist abgelaufen.'],
  'form.wrong-or-expired': [
    'The answer was wrong, or the challenge has expired.',
    'Die Antwort war falsch oder die Aufgabe ist abgelaufen.',
  ],
  'form.taken': ['That name is taken.', 'Dieser Name ist vergeben.'],
  'form.incomplete': [
    'Something is missing or not acceptable.',
    'Eine Angabe fehlt oder ist ungültig.',
  ],
  'form.answers': [
    'Answer at least {limit} of the puzzles.',
    'Bitte mindestens {limit} der Aufgaben lösen.',
  ],
  'form.jid': [
    'Enter an address such as name@example.org.',
    'Bitte eine Adresse wie name@example.org eingeben.',
  ],
  'form.integer': ['Enter a whole number.', 'Bitte eine ganze Zahl eingeben.'],
  'form.number': ['Enter a number, such as 1.5.', 'Bitte eine Zahl wie 1.5 eingeben.'],
  'form.date': ['Enter it as {example}.', 'Bitte in der Form {example} eingeben.'],
  'form.format': ['This is not in the expected format.', 'Das Format stimmt nicht.'],
  'form.min': ['Enter at least {limit}.', 'Bitte mindestens {limit} eingeben.'],
  'form.max': ['Enter at most {limit}.', 'Bitte höchstens {limit} eingeben.'],
  'form.too-few': ['Give at least {limit}.', 'Bitte mindestens {limit} angeben.'],
  'form.too-many': ['Give at most {limit}.', 'Bitte höchstens {limit} angeben.'],
  'field.username': ['User name', 'Benutzername'],
  'field.password': ['Password', 'Passwort'],
  'field.email': ['Email', 'E-Mail'],
  'field.nick': ['Nickname', 'Spitzname'],
  'field.name': ['Name', 'Name'],
  'field.first': ['First name', 'Vorname'],
  'field.last': ['Last name', 'Nachname'],
  'field.address': ['Street', 'Straße'],
  'field.city': ['City', 'Ort'],
  'field.state': ['Region', 'Region'],
  'field.zip': ['Postal code', 'Postleitzahl'],
  'field.phone': ['Phone', 'Telefon'],
  'field.url': ['Website', 'Website'],
  'field.date': ['Date', 'Datum'],
} satisfies Catalog;

export type Key = keyof typeof strings;
