const MIB = 1024 * 1024;

export const MAX_STANZA_BYTES = 8 * MIB;
export const MAX_STANZA_DEPTH = 100;
export const MAX_ITEM_BYTES = 4 * MIB;
export const MAX_ITEM_PIXELS = 4096 * 4096;
export const MAX_PHOTO_FILE_BYTES = 50_000_000;
export const MAX_SHARED_BYTES = 8 * 1024;
export const MAX_LAUNCH_BYTES = 64 * 1024;
