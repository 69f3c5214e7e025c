export interface Limits {
  bytes: number;
  pixels: number;
}

/** What a picture, a sound or a video may be that comes over XMPP. */
export const MAX_ITEM_BYTES = 4 * 1024 * 1024;
export const MAX_ITEM_PIXELS = 4096 * 4096;
export const ITEM: Limits = { bytes: MAX_ITEM_BYTES, pixels: MAX_ITEM_PIXELS };

/** The limits of a file that is downloaded and shown unasked. */
export const FILE: Limits = { bytes: 64 * 1024 * 1024, pixels: 100_000_000 };

/** How large a file may be that the user asks to save or to play. */
export const MAX_REQUESTED_BYTES = 256 * 1024 * 1024;

/** Over all frames: a minute of 720p at 20 a second. */
export const MAX_ANIMATION_PIXELS = 1280 * 720 * 1200;

/** Servers relay no larger stanza. */
export const MAX_RELAYED_BYTES = 512 * 1024;

const transferred = new WeakSet<Uint8Array>();

/** Notes that bytes were downloaded or uploaded, which gives them the limits of a file. */
export const markTransferred = (bytes: Uint8Array) => void transferred.add(bytes);

/** Whether bytes may have come in a stanza, by which a sender could put them in the cache unasked. */
export const mayBeInline = (bytes: Uint8Array) =>
  bytes.length <= MAX_RELAYED_BYTES && !transferred.has(bytes);
