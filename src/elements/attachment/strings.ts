import { mediaStrings } from '../core/strings.js';

export const strings = {
  ...mediaStrings,
  'file.unnamed': 'File',
  'file.download': 'Download {name}',
  'file.load-from': 'Load {size} from {host}',
  'file.waiting': 'The file is being sent…',
  'file.not-found': 'The file is gone, or its host cannot be reached.',
  'file.invalid': 'The file is damaged, or is not the one that was sent.',
  'file.too-large': 'The file is too large to show here.',
  'file.unsupported-type': 'The file cannot be shown here.',
  'file.undecodable': 'The file is gone, or this browser cannot show it.',
  'file.no-crypto': 'The file is encrypted, and only a page on https can open it.',
};

export type Key = keyof typeof strings;
