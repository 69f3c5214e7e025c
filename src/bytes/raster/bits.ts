/** Reads one number after another, each of so many bits. Throws at the end of the bytes. */
export function bitReader(bytes: Uint8Array, first: 'highest' | 'lowest') {
  let at = 0;
  return (count: number) => {
    if (at + count > bytes.length * 8) throw new RangeError('The header is cut off.');
    let value = 0;
    for (let i = 0; i < count; i++, at++) {
      const byte = bytes[at >> 3]!;
      if (first === 'highest') value = value * 2 + ((byte >> (7 - (at & 7))) & 1);
      else value += ((byte >> (at & 7)) & 1) * 2 ** i;
    }
    return value;
  };
}

export type Bits = ReturnType<typeof bitReader>;
