import type { Bytes } from './base64.js';
import { inspect, sniff, UNKNOWN_TYPE } from './sniff.js';

/** The bytes of each Blob, so that a tag neither copies nor hashes what its source has just had. */
const contents = new WeakMap<Blob, Bytes | Promise<Bytes>>();
const latestBlobs = new WeakMap<Bytes, WeakRef<Blob>>();

/** Shares the data of an earlier Blob of the same bytes, since a copy of a photo takes 30 ms. */
export function blobOf(bytes: Bytes, type: string): Blob {
  const blob = new Blob([latestBlobs.get(bytes)?.deref() ?? bytes], { type });
  latestBlobs.set(bytes, new WeakRef(blob));
  return blob;
}

/** With no `type`, it takes the one that the bytes have, and throws as `inspect` does. */
export function toBlob(bytes: Bytes, type = inspect(bytes).type): Blob {
  const blob = blobOf(bytes, type);
  contents.set(blob, bytes);
  return blob;
}

/** For a file, which may be of any type and size. */
export const toFileBlob = (bytes: Bytes) => toBlob(bytes, sniff(bytes) ?? UNKNOWN_TYPE);

export async function readBlob(blob: Blob): Promise<Bytes> {
  const bytes = contents.get(blob) ?? blob.arrayBuffer().then((buffer) => new Uint8Array(buffer));
  contents.set(blob, bytes);
  return bytes;
}
