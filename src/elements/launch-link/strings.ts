import { launchStrings } from '../shared/launch-label.js';
import type { Catalog } from '../shared/localize.js';

export const strings = {
  ...launchStrings,
  'link.invalid': ['This link is not valid.', 'Dieser Link ist ungültig.'],
  'link.invited': ['{jid} invites you', '{jid} lädt Sie ein'],
  'link.qr': ['QR code: {label}', 'QR-Code: {label}'],
  'link.copy': ['Copy link', 'Link kopieren'],
  'link.copied': ['Copied', 'Kopiert'],
  'link.not-copied': ['Could not copy', 'Kopieren fehlgeschlagen'],
} satisfies Catalog;
