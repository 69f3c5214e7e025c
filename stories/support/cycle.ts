/** The item at an index, starting over after the last one. */
export const cycle = <Item>(items: Item[], index: number) => items[index % items.length]!;
