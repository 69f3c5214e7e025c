/** Reads each object once, since many tags may show parts of one stanza. */
export function memoized<Key extends object, Value>(read: (key: Key) => Value) {
  const values = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    if (!values.has(key)) values.set(key, read(key));
    return values.get(key)!;
  };
}
