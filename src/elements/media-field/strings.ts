import { mediaStrings } from '../core/strings.js';

export const strings = {
  ...mediaStrings,
  'media.answer': 'Your answer',
  'media.further': 'Further values: {values}',
  'media.open': 'Open on {host}',
};
