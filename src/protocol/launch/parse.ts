import { encodingOf, utf8 } from '../../bytes/text.js';
import { tooLarge, XmppError } from '../../error.js';
import { parseLaunchFile } from './file.js';
import { pastedUri } from './punctuation.js';
import type { Launch } from './types.js';
import { parseLaunchUri } from './uri.js';

const MAX_LAUNCH_BYTES = 64 * 1024;

export function checkLaunchSize(bytes: number) {
  if (bytes > MAX_LAUNCH_BYTES) throw tooLarge('A link or a launch file is at most 64 KiB.');
}

function decodeFile(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new XmppError('invalid', `The file cannot be read as ${encoding}. Save it as UTF-8.`);
  }
}

export interface GivenLaunch {
  launch: Launch;
  /** The URI as it was written. Undefined for a launch file. */
  uri?: string;
}

export function readLaunch(input: string | Uint8Array): GivenLaunch {
  const isText = typeof input === 'string';
  if (!isText && !ArrayBuffer.isView(input))
    throw new XmppError('invalid', 'A launch is text or bytes.');
  checkLaunchSize((isText ? utf8(input.slice(0, MAX_LAUNCH_BYTES + 1)) : input).length);

  const text = (isText ? input : decodeFile(input)).replace(/^[\s\p{Cf}]+/u, '').trimEnd();
  if (!text) throw new XmppError('invalid', 'The launch is empty.');
  const uri = pastedUri(text);
  if (!uri && text.startsWith('<')) return { launch: parseLaunchFile(text) };
  // Lines are not joined, because a line that is not part of the link would change its address.
  if (/[\r\n]/.test(uri ?? text)) throw new XmppError('invalid', 'An xmpp: URI is a single line.');
  return { launch: parseLaunchUri(uri ?? text), uri };
}

/** Reads an `xmpp:` URI or a launch file, as people save, type or paste them. */
export const parseLaunch = (input: string | Uint8Array): Launch => readLaunch(input).launch;
