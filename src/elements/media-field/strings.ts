import { errorStrings } from '../core/error-strings.js';
import { mediaStrings } from '../core/strings.js';

export const strings = {
  ...mediaStrings,
  ...errorStrings,
  'media.answer': 'Your answer',
  'media.further': 'Further values: {values}',
  'media.open': 'Open on {host}',
};
