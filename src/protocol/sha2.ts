import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';

export const sha2: Record<string, (bytes: Uint8Array) => Uint8Array> = {
  'sha-256': sha256,
  'sha-384': sha384,
  'sha-512': sha512,
};
