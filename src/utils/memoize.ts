/** Remembers a function's result for as long as its argument lives. */
export function memoize<Key extends object, Value>(read: (key: Key) => Value) {
  const values = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    if (!values.has(key)) values.set(key, read(key));
    return values.get(key)!;
  };
}
