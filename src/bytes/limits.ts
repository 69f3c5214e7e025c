/** What a sender's picture, sound or video may be. */
export const MAX_ITEM_BYTES = 4 * 1024 * 1024;
export const MAX_ITEM_PIXELS = 4096 * 4096;
