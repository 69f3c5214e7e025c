import { sha1 as sha1Bytes } from '@noble/hashes/legacy.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { XmppError } from '../error.js';
import type { Bytes } from './base64.js';

export { sha1Bytes };

type Algorithm = 'sha-1' | 'sha-256' | 'sha-384' | 'sha-512';

/** A hash is lower-case hex, and its length tells its algorithm. */
export const ALGORITHMS: Record<number, Algorithm> = {
  40: 'sha-1',
  64: 'sha-256',
  96: 'sha-384',
  128: 'sha-512',
};

/** The cache, the tags and the URLs all name a picture by its hash, and should not each compute it. */
const hashed = new WeakMap<Uint8Array, string>();

/** Not by `crypto.subtle`, which answers too late for a picture that must be in the first paint. */
export function sha1(bytes: Uint8Array): string {
  if (!hashed.has(bytes)) hashed.set(bytes, bytesToHex(sha1Bytes(bytes)));
  return hashed.get(bytes)!;
}

/** An announced SHA-1 in its normal form, or undefined if the text is none. */
export function readSha1(text: string | null | undefined): string | undefined {
  const hex = text?.trim().toLowerCase() ?? '';
  // Joining makes a new string. A slice would keep its whole stanza in memory.
  return /^[\da-f]{40}$/.test(hex) ? [hex[0], hex.slice(1)].join('') : undefined;
}

/** The last longer hash that was worked out for some bytes. */
const digested = new WeakMap<Uint8Array, string>();

/** A hash that the bytes have. For a large file, one that is known spares a slow SHA-1. */
export const anyHash = (bytes: Uint8Array) => digested.get(bytes) ?? sha1(bytes);

export async function digest(bytes: Bytes, algorithm: Algorithm): Promise<string> {
  if (algorithm === 'sha-1') return sha1(bytes);
  const known = digested.get(bytes);
  if (known && ALGORITHMS[known.length] === algorithm) return known;
  const subtle = globalThis.crypto?.subtle as SubtleCrypto | undefined;
  const hash = bytesToHex(
    subtle
      ? new Uint8Array(await subtle.digest(algorithm, bytes))
      : (await import('./sha2.js')).SHA2[algorithm](bytes),
  );
  digested.set(bytes, hash);
  return hash;
}

export async function hasHash(bytes: Bytes, hash: string): Promise<boolean> {
  const algorithm = ALGORITHMS[hash.length];
  return !!algorithm && (await digest(bytes, algorithm)) === hash;
}

/** Returns the bytes' hash, by default their SHA-256. Throws if that is not the claimed one. */
export async function verifyHash(bytes: Bytes, claimed: string | undefined): Promise<string> {
  if (!claimed) return digest(bytes, 'sha-256');
  if (await hasHash(bytes, claimed)) return claimed;
  throw new XmppError('invalid', 'The file is not the one that its hash names.');
}
