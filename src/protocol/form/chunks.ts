/** How many table rows or checkboxes are laid out together. */
export const CHUNK_SIZE = 100;

/** Splits a list into chunks, so that the browser can skip those far from the viewport. */
export const inChunks = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / CHUNK_SIZE) }, (_, index) =>
    items.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  );
