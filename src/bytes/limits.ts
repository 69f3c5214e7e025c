/** What a sender's picture, sound or video may be. */
export const MAX_ITEM_BYTES = 4 * 1024 * 1024;
export const MAX_ITEM_PIXELS = 4096 * 4096;

/** Over all frames: a minute of 720p at 20 a second. */
export const MAX_ANIMATION_PIXELS = 1280 * 720 * 1200;
