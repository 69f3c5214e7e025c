// SHA-2, as in FIPS 180-4, for pages that lack `crypto.subtle`. One slow routine on big integers
// serves both word sizes, at a sixth of a library's size.

const PRIMES = Array.from({ length: 408 }, (_, index) => index + 2).filter((n, _, all) =>
  all.every((divisor) => divisor >= n || n % divisor),
);

/** The first 64 bits of the fraction of a root, which is how the constants are defined. */
function fraction(prime: number, degree: bigint): bigint {
  const scaled = BigInt(prime) << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 68n; bit; bit >>= 1n) if ((root | bit) ** degree <= scaled) root |= bit;
  return BigInt.asUintN(64, root);
}

type Shifts = [bigint, bigint, bigint];
type State = [bigint, bigint, bigint, bigint, bigint, bigint, bigint, bigint];

/** For the functions σ0, σ1, Σ0 and Σ1. */
const SHIFTS: Record<number, [Shifts, Shifts, Shifts, Shifts]> = {
  32: [
    [7n, 18n, 3n],
    [17n, 19n, 10n],
    [2n, 13n, 22n],
    [6n, 11n, 25n],
  ],
  64: [
    [1n, 8n, 7n],
    [19n, 61n, 6n],
    [28n, 34n, 39n],
    [14n, 18n, 41n],
  ],
};

export function sha2(message: Uint8Array, digestBits: number): string {
  const bits = digestBits === 256 ? 32 : 64;
  const [width, wordBytes] = [BigInt(bits), bits / 8];
  const wrap = (word: bigint) => BigInt.asUintN(bits, word);
  const constant = (degree: bigint) => (prime: number) => fraction(prime, degree) >> (64n - width);
  const rotate = (word: bigint, by: bigint) => (word >> by) | (word << (width - by));
  const sigma = (word: bigint, [x, y, z]: Shifts) =>
    rotate(word, x) ^ rotate(word, y) ^ (word >> z);
  const sum = (word: bigint, [x, y, z]: Shifts) =>
    rotate(word, x) ^ rotate(word, y) ^ rotate(word, z);
  const [sigma0, sigma1, sum0, sum1] = SHIFTS[bits]!;
  const k = PRIMES.slice(0, bits === 32 ? 64 : 80).map(constant(3n));
  let state = (digestBits === 384 ? PRIMES.slice(8, 16) : PRIMES.slice(0, 8)).map(constant(2n));

  const blockBytes = 16 * wordBytes;
  const padded = new Uint8Array(
    Math.ceil((message.length + 1 + 2 * wordBytes) / blockBytes) * blockBytes,
  );
  const view = new DataView(padded.buffer);
  padded.set(message);
  padded[message.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(message.length * 8));
  const wordAt = (at: number) => (bits === 32 ? BigInt(view.getUint32(at)) : view.getBigUint64(at));

  for (let block = 0; block < padded.length; block += blockBytes) {
    const w: bigint[] = [];
    let working = state as State;
    k.forEach((constant, t) => {
      w[t] =
        t < 16
          ? wordAt(block + t * wordBytes)
          : wrap(sigma(w[t - 2]!, sigma1) + w[t - 7]! + sigma(w[t - 15]!, sigma0) + w[t - 16]!);
      const [a, b, c, d, e, f, g, h] = working;
      const t1 = h + sum(e, sum1) + ((e & f) ^ (~e & g)) + constant + w[t];
      const t2 = sum(a, sum0) + ((a & b) ^ (a & c) ^ (b & c));
      working = [wrap(t1 + t2), a, b, c, wrap(d + t1), e, f, g];
    });
    state = state.map((word, index) => wrap(word + working[index]!));
  }
  const hex = state.map((word) => word.toString(16).padStart(bits / 4, '0')).join('');
  return hex.slice(0, digestBits / 4);
}
