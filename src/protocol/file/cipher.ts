import { bytesToHex } from '@noble/hashes/utils.js';
import type { Bytes } from '../../bytes/base64.js';
import { XmppError } from '../../error.js';
import type { Cipher } from './shared-file.js';

const BLOCK_BYTES = 16;

/** GCM adds a tag of one block, and CBC at most a block of padding. */
export const MAX_CIPHER_OVERHEAD_BYTES = BLOCK_BYTES;

function checkCrypto() {
  if (globalThis.crypto?.subtle) return;
  throw new XmppError('unsupported-type', 'Only a page on https can encrypt or decrypt a file.', {
    condition: 'no-crypto',
  });
}

/** Makes the key for one file (XEP-0454). Several clients take no IV but one of 12 bytes. */
export function createCipher(): Cipher {
  checkCrypto();
  const random = (length: number) => crypto.getRandomValues(new Uint8Array(length));
  return { name: 'AES-GCM', key: random(32), iv: random(12) };
}

export async function encrypt(bytes: Bytes, { name, key, iv }: Cipher): Promise<ArrayBuffer> {
  const secret = await crypto.subtle.importKey('raw', key, name, false, ['encrypt']);
  return crypto.subtle.encrypt({ name, iv }, secret, bytes);
}

/** The `aesgcm:` link of an encrypted file. Every client reads it as `https:`. */
export function linkWithKey({ protocol, host, pathname, search }: URL, { key, iv }: Cipher) {
  if (protocol !== 'https:') {
    const message = `${host} has only http, so it cannot serve an encrypted file. Ask its operator.`;
    throw new XmppError('forbidden', message, { condition: 'no-https' });
  }
  return `aesgcm://${host}${pathname}${search}#${bytesToHex(iv)}${bytesToHex(key)}`;
}

/** Throws if a file cannot be decrypted or checked, so that it is not downloaded in vain. */
export function checkCipher(cipher: Cipher | undefined, hashes: string[] = []) {
  if (!cipher) return;
  checkCrypto();
  if (!cipher.key.length) throw new XmppError('invalid', 'The file has no key that can be read.');
  // CBC does not notice changed bytes.
  if (cipher.name === 'AES-CBC' && !hashes.length) {
    throw new XmppError('invalid', 'The encrypted file has no hash that can be checked.');
  }
}

/** If there are `hashes`, the caller must check the result against them. */
export async function decrypt(bytes: Bytes, cipher: Cipher, hashes: string[] = []): Promise<Bytes> {
  const { name, key } = cipher;
  // QXmpp sends an IV of two blocks for CBC, and uses the first.
  const algorithm = { name, iv: name === 'AES-CBC' ? cipher.iv.slice(0, BLOCK_BYTES) : cipher.iv };
  const { subtle } = crypto;
  try {
    const secret = await subtle.importKey('raw', key, name, false, ['decrypt', 'encrypt']);
    const plain = await subtle.decrypt(algorithm, secret, bytes).catch(async (error: unknown) => {
      if (name !== 'AES-GCM' || !hashes.length) throw error;
      // QXmpp leaves out GCM's tag. Apart from the tag, encrypting and decrypting are the same.
      return (await subtle.encrypt(algorithm, secret, bytes)).slice(0, bytes.length);
    });
    return new Uint8Array(plain);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    throw new XmppError('invalid', 'The file does not fit its key.');
  }
}
