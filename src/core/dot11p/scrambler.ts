export const SCRAMBLER_PERIOD = 127;
const REGISTER_BITS = 7;

/** XORs `bits` in place with the sequence of x⁷ + x⁴ + 1. `state` holds x⁷ in its highest bit. */
export function scramble(bits: Uint8Array, state: number): void {
  for (let i = 0; i < bits.length; i++) {
    const feedback = ((state >> 6) ^ (state >> 3)) & 1;
    state = ((state << 1) | feedback) & 0x7f;
    bits[i] ^= feedback;
  }
}

/** Undoes `scramble` for a field whose first seven bits were zero, and so now spell the state. */
export function descramble(bits: Uint8Array): void {
  let state = 0;
  for (let i = 0; i < REGISTER_BITS; i++) state = (state << 1) | bits[i];
  bits.fill(0, 0, REGISTER_BITS);
  scramble(bits.subarray(REGISTER_BITS), state);
}
