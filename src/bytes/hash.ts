import type { Bytes } from './base64.js';
import { sha1Bytes } from './sha1.js';

const toHex = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** A hash is lower-case hex, and its length tells its algorithm. */
export const ALGORITHMS: Record<number, string> = {
  40: 'sha-1',
  64: 'sha-256',
  96: 'sha-384',
  128: 'sha-512',
};

const hashed = new WeakMap<Uint8Array, string>();

export function sha1(bytes: Uint8Array): string {
  if (!hashed.has(bytes)) hashed.set(bytes, toHex(sha1Bytes(bytes)));
  return hashed.get(bytes)!;
}

/** An announced SHA-1 in its normal form, or undefined if the text is none. */
export function readSha1(text: string | null | undefined): string | undefined {
  const hex = text?.trim().toLowerCase() ?? '';
  // Joining makes a new string. A slice would keep its whole stanza in memory.
  return /^[\da-f]{40}$/.test(hex) ? [hex[0], hex.slice(1)].join('') : undefined;
}

/** What the slow SHA-2 may take on. More is left unverified, and so stays its sender's alone. */
const MAX_SLOW_BYTES = 64 * 1024;

export async function hasHash(bytes: Bytes, hash: string): Promise<boolean> {
  const algorithm = ALGORITHMS[hash.length];
  if (!algorithm) return false;
  if (algorithm === 'sha-1') return sha1(bytes) === hash;
  const subtle = globalThis.crypto?.subtle as SubtleCrypto | undefined; // missing on plain http
  if (subtle) return toHex(new Uint8Array(await subtle.digest(algorithm, bytes))) === hash;
  if (bytes.length > MAX_SLOW_BYTES) return false;
  return (await import('./sha2.js')).sha2(bytes, hash.length * 4) === hash;
}
