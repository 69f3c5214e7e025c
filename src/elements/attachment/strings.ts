import { MAX_REQUESTED_BYTES } from '../../bytes/limits.js';
import type { XmppError } from '../../error.js';
import { mediaStrings } from '../core/strings.js';

export const strings = {
  ...mediaStrings,
  'file.unnamed': 'File',
  'file.download': 'Download {name}',
  'file.load-from': 'Load {size} from {host}',
  'file.view-from': 'View from {host}',
  'file.play': 'Play',
  'file.pause': 'Stop the animation',
  'file.view': 'View {name} full screen',
  'file.waiting': 'The file is being sent…',
  'file.not-found': 'The file is gone.',
  'file.offline': 'You are offline. The file loads when you are back.',
  'file.unreachable': 'The file’s host cannot be reached.',
  'file.busy': 'The file’s host is busy. Try again in a moment.',
  'file.timeout': 'The file’s host has stopped answering.',
  'file.invalid': 'The file is damaged, or is not the one that was sent.',
  'file.too-large': 'The file is too large to show here.',
  'file.too-large-to-open': 'The file is too large to open in a browser.',
  'file.unsupported-type': 'The file has a format that this browser cannot show.',
  'file.undecodable': 'The file is gone, or this browser cannot show it.',
  'file.no-cors': 'The file is gone, or its host does not let this page read it.',
  'file.no-crypto': 'The file is encrypted, and only a page on https can open it.',
};

export type Key = keyof typeof strings;

/** The key of the sentence that tells the user why a file does not show. */
export function causeOf({ code, condition, limit }: XmppError): Key {
  if (condition === 'no-crypto' || condition === 'busy') return `file.${condition}`;
  if (condition === 'cors') return code === 'undecodable' ? 'file.undecodable' : 'file.no-cors';
  if (condition === 'network') return navigator.onLine ? 'file.unreachable' : 'file.offline';
  if (code === 'undecodable') return 'file.unsupported-type';
  if (limit === MAX_REQUESTED_BYTES) return 'file.too-large-to-open';
  return code === 'forbidden' || code === 'offline' ? `error.${code}` : `file.${code}`;
}
