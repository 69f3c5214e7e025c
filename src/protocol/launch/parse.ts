import { encodingOf, utf8 } from '../../bytes/text.js';
import { XmppError } from '../../error.js';
import { parseLaunchFile } from './file.js';
import type { Launch } from './types.js';
import { parseLaunchUri } from './uri.js';

const MAX_LAUNCH_BYTES = 64 * 1024;

export function checkLaunchSize(bytes: number) {
  if (bytes > MAX_LAUNCH_BYTES)
    throw new XmppError('too-large', 'A launch file is at most 64 KiB.');
}

function decodeFile(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new XmppError('invalid', `The file cannot be read as ${encoding}. Save it as UTF-8.`);
  }
}

/** What mail programs, chats and word processors put around a link. */
const WRAPPED = /^(?:<(?:URL:)?([^<>]*)>|["“„«]([^"]*)["”“»]|['‘`](.*)['’`]|\((.*)\))[.,]?$/is;

/** Reads an `xmpp:` URI or a launch file, as people save, type or paste them. */
export function parseLaunch(input: string | Uint8Array): Launch {
  const isText = typeof input === 'string';
  if (!isText && !ArrayBuffer.isView(input))
    throw new XmppError('invalid', 'A launch is text or bytes.');
  checkLaunchSize((isText ? utf8(input.slice(0, MAX_LAUNCH_BYTES + 1)) : input).length);

  const text = (isText ? input : decodeFile(input)).replace(/^[\s\p{Cf}]+/u, '').trimEnd();
  if (!text) throw new XmppError('invalid', 'The launch is empty.');
  const link = text.replace(/(?<!\p{Cf})\p{Cf}+$/u, '');
  const uri = (WRAPPED.exec(link)?.slice(1).join('') ?? link).trim();
  if (text.startsWith('<') && !/^(web\+)?xmpp:/i.test(uri)) return parseLaunchFile(text);
  // Joined, a next line that is no part of the link would change its address.
  if (/[\r\n]/.test(uri)) throw new XmppError('invalid', 'An xmpp: URI is a single line.');
  return parseLaunchUri(uri);
}
