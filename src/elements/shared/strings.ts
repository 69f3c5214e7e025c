import type { Catalog } from './localize.js';

export const commonStrings = {
  cancel: ['Cancel', 'Abbrechen'],
  retry: ['Try again', 'Erneut versuchen'],
  loading: ['Loading…', 'Wird geladen …'],
  sending: ['Sending…', 'Wird gesendet …'],
  required: ['Fill in this field.', 'Bitte dieses Feld ausfüllen.'],
  'error.invalid': ['The data is not valid.', 'Die Daten sind ungültig.'],
  'error.not-found': ['It could not be found.', 'Nicht gefunden.'],
  'error.forbidden': ['The server refused.', 'Der Server hat abgelehnt.'],
  'error.timeout': ['There was no answer.', 'Es kam keine Antwort.'],
  'error.offline': ['You are offline.', 'Keine Verbindung.'],
  'error.too-large': ['It is too large.', 'Die Daten sind zu groß.'],
  'error.unsupported-type': [
    'This format cannot be shown.',
    'Dieses Format wird nicht unterstützt.',
  ],
  'error.undecodable': ['The browser could not load it.', 'Der Browser konnte es nicht laden.'],
} satisfies Catalog;

export const mediaStrings = {
  ...commonStrings,
  'media.load': ['Load media', 'Medien laden'],
  'media.load-from': ['Load from {host}', 'Von {host} laden'],
  'media.blocked': ['This media is blocked.', 'Diese Medien sind gesperrt.'],
  'media.image': ['Image', 'Bild'],
} satisfies Catalog;

/** Adds what the server said to our own words. */
export const withServerText = (words: string, { text }: { text?: string }) =>
  text ? `${words} (${text})` : words;
