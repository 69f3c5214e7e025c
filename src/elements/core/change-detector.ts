/** Tells whether any of a list of values has changed since it was last asked. */
export function changeDetector(): (...values: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...values) => {
    const isSame = last?.every((value, index) => Object.is(value, values[index]));
    last = values;
    return !isSame;
  };
}
