import { type Bytes, encodeBase64 } from '../../../bytes/base64.js';
import { anyHash } from '../../../bytes/hash.js';
import { SVG } from '../../../bytes/sniff.js';

/**
 * Up to this size a picture gets a `data:` URL, which paints in the same frame. A new `blob:` URL
 * costs a call to another process, and a frame or two.
 */
const MAX_INLINE_BYTES = 16 * 1024;

const urls = new Map<string, { url: string; users: number }>();

export interface SharedUrl {
  url: string;
  release(): void;
}

/** A URL for some bytes, shared by all who hold them. */
export function acquireUrl(bytes: Bytes, type: string): SharedUrl {
  const hash = anyHash(bytes);
  // Opened in a tab, an SVG at a `blob:` URL would run its script as this origin.
  const isInline = type === SVG || (type.startsWith('image/') && bytes.length <= MAX_INLINE_BYTES);
  const entry = urls.get(hash) ?? {
    url: isInline
      ? `data:${type};base64,${encodeBase64(bytes)}`
      : URL.createObjectURL(new Blob([bytes], { type })),
    users: 0,
  };
  urls.set(hash, entry);
  entry.users++;

  const drop = () => {
    if (--entry.users) return;
    urls.delete(hash);
    if (entry.url.startsWith('blob:')) URL.revokeObjectURL(entry.url);
  };
  // Not before the tag has rendered without it.
  return { url: entry.url, release: () => void setTimeout(drop) };
}
