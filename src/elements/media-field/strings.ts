import type { Catalog } from '../shared/localize.js';
import { mediaStrings } from '../shared/strings.js';

export const strings = {
  ...mediaStrings,
  'media.answer': ['Your answer', 'Ihre Antwort'],
  'media.open': ['Open on {host}', 'Auf {host} öffnen'],
} satisfies Catalog;
