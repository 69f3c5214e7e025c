import type { Bytes } from './base64.js';
import { inspect } from './sniff.js';

/** The bytes of each Blob, so that a tag neither copies nor hashes what its source has just had. */
const contents = new WeakMap<Blob, Bytes | Promise<Bytes>>();

/** With no `type`, it takes the one that the bytes have, and throws as `inspect` does. */
export function toBlob(bytes: Bytes, type = inspect(bytes).type): Blob {
  const blob = new Blob([bytes], { type });
  contents.set(blob, bytes);
  return blob;
}

export async function readBlob(blob: Blob): Promise<Bytes> {
  const bytes = contents.get(blob) ?? blob.arrayBuffer().then((buffer) => new Uint8Array(buffer));
  contents.set(blob, bytes);
  return bytes;
}
