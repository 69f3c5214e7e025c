import { XmppError } from '../error.js';
import { MAX_ITEM_BYTES } from './limits.js';

export type Bytes = Uint8Array<ArrayBuffer>;

/** What newer browsers have built in, and do several times faster. */
interface Native {
  fromBase64?(text: string): Bytes;
  toBase64?(): string;
}

export const tooLargeItem = (limit = MAX_ITEM_BYTES) =>
  new XmppError('too-large', `The data is larger than ${limit >> 20} MiB.`, { limit });

export function decodeBase64(wrapped: string): Bytes {
  const text = wrapped.replace(/[\t\n\r ]+/g, '');
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  if (Math.floor(((text.length - padding) * 3) / 4) > MAX_ITEM_BYTES) throw tooLargeItem();
  try {
    return (Uint8Array as Native).fromBase64?.(text) ?? fromLatin1(atob(text));
  } catch {
    throw new XmppError('invalid', 'The data is not valid base64.');
  }
}

function fromLatin1(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** One character per byte. */
export function latin1(bytes: Uint8Array): string {
  let text = '';
  // In pieces, since each byte is an argument.
  for (let i = 0; i < bytes.length; i += 8192) {
    text += String.fromCharCode.apply(null, bytes.subarray(i, i + 8192) as unknown as number[]);
  }
  return text;
}

export const encodeBase64 = (bytes: Uint8Array) =>
  (bytes as Native).toBase64?.() ?? btoa(latin1(bytes));
