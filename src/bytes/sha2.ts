// Loaded only on plain http, where there is no `crypto.subtle`.
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';

export const SHA2 = { 'sha-256': sha256, 'sha-384': sha384, 'sha-512': sha512 };
