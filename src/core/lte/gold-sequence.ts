const DISCARDED_BITS = 1600;

/** The pseudo-random sequence of TS 36.211, 7.2, which scrambles data and makes the reference signals. */
export function goldSequence(initial: number, length: number): Uint8Array {
  const bits = new Uint8Array(length);
  for (let n = -DISCARDED_BITS, first = 1, second = initial; n < length; n++) {
    if (n >= 0) bits[n] = (first ^ second) & 1;
    first = (first >> 1) | (((first ^ (first >> 3)) & 1) << 30);
    second = (second >> 1) | (((second ^ (second >> 1) ^ (second >> 2) ^ (second >> 3)) & 1) << 30);
  }
  return bits;
}
