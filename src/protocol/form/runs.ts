/** How many rows or boxes are laid out together. */
export const RUN = 100;

/** A long list in runs, so that the browser can skip those that are far from the viewport. */
export const inRuns = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / RUN) }, (_, index) =>
    items.slice(index * RUN, (index + 1) * RUN),
  );
