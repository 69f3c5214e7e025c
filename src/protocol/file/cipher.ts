import type { Bytes } from '../../bytes/base64.js';
import { XmppError } from '../../error.js';
import type { Cipher } from './shared-file.js';

/** Throws if a file with this cipher cannot be decrypted, so that it is not downloaded in vain. */
export function checkCipher(cipher: Cipher | undefined) {
  if (!cipher) return;
  if (!globalThis.crypto?.subtle) {
    throw new XmppError('unsupported-type', 'Only a page on https can decrypt a file.', {
      condition: 'no-crypto',
    });
  }
  if (!cipher.key.length) throw new XmppError('invalid', 'The file has no key that can be read.');
}

export async function decrypt(bytes: Bytes, { name, key, iv }: Cipher): Promise<Bytes> {
  try {
    const secret = await crypto.subtle.importKey('raw', key, name, false, ['decrypt']);
    return new Uint8Array(await crypto.subtle.decrypt({ name, iv }, secret, bytes));
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    throw new XmppError('invalid', 'The file does not fit its key.');
  }
}
