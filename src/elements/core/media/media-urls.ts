import { type Bytes, encodeBase64 } from '../../../bytes/base64.js';
import { blobOf } from '../../../bytes/blob.js';
import { anyHash } from '../../../bytes/hash.js';
import { SVG } from '../../../bytes/sniff.js';

/**
 * Up to this size a picture gets a `data:` URL, which paints in the same frame. A new `blob:` URL
 * costs a call to another process, and a frame or two.
 */
const MAX_INLINE_BYTES = 16 * 1024;

const urls = new Map<string, { url: string; blob?: Blob; users: number }>();

export interface SharedUrl {
  url: string;
  blob?: Blob;
  release(): void;
  /** The same URL for one more holder. */
  share(): SharedUrl;
}

export const webUrlOf = (url: string): SharedUrl => ({
  url,
  release() {},
  share: () => webUrlOf(url),
});

function createUrl(bytes: Bytes, type: string): { url: string; blob?: Blob } {
  // Opened in a tab, an SVG at a `blob:` URL would run its script as this origin.
  const isInline = type === SVG || (type.startsWith('image/') && bytes.length <= MAX_INLINE_BYTES);
  if (isInline) return { url: `data:${type};base64,${encodeBase64(bytes)}` };
  const blob = blobOf(bytes, type);
  return { url: URL.createObjectURL(blob), blob };
}

function hold(hash: string): SharedUrl {
  const entry = urls.get(hash)!;
  entry.users++;
  const drop = () => {
    if (--entry.users) return;
    urls.delete(hash);
    if (entry.url.startsWith('blob:')) URL.revokeObjectURL(entry.url);
  };
  // Not before the tag has rendered without it.
  const release = () => void setTimeout(drop);
  return { url: entry.url, blob: entry.blob, release, share: () => hold(hash) };
}

/** A URL for some bytes, shared by all who hold them. */
export function acquireUrl(bytes: Bytes, type: string): SharedUrl {
  const hash = anyHash(bytes);
  if (!urls.has(hash)) urls.set(hash, { ...createUrl(bytes, type), users: 0 });
  return hold(hash);
}
