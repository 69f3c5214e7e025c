import { launchStrings } from '../core/launch.js';

export const strings = {
  ...launchStrings,
  'link.invalid': 'This link is not valid.',
  'link.invited': '{jid} invites you',
  'link.qr': 'QR code: {label}',
  'link.copy': 'Copy link',
  'link.copied': 'Copied',
  'link.not-copied': 'Could not copy',
};
