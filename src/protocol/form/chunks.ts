/** How many table rows or checkboxes are laid out together. */
export const RUN = 100;

/** Splits a list into chunks, so that the browser can skip those far from the viewport. */
export const inRuns = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / RUN) }, (_, index) =>
    items.slice(index * RUN, (index + 1) * RUN),
  );
