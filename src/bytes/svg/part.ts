import type { Declaration } from './properties.js';

/** An element of a drawing. */
export interface Part {
  name: string;
  parent?: Part;
  children: Part[];
  text: string;
  /**
   * Every value that it may ever have, from attributes, styles and animations. Which of them wins
   * is not worked out: it is charged for all.
   */
  declarations: Declaration[];
  /** What a browser spends on each copy of it, before it paints. */
  cost: number;
}

export const valuesOf = (part: Part, name: RegExp) =>
  part.declarations.filter(([each]) => name.test(each)).map(([, value]) => value);

export const numbersIn = (text: string) =>
  (text.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi) ?? []).map(Number);

export const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

export const largest = (numbers: number[]) => numbers.reduce((a, b) => Math.max(a, b), 0);

export function append<T>(lists: Map<string, T[]>, key: string, item: T) {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
