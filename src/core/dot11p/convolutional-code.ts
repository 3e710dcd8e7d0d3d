const STATES = 64;
/** 133 and 171 octal, mirrored because the register holds the newest bit lowest. */
const GENERATOR_A = 0b1101101;
const GENERATOR_B = 0b1001111;

const parity = (word: number): number => (word === 0 ? 0 : (word & 1) ^ parity(word >> 1));

/** 2·A + B for each content of the 7-bit register. */
export const CODE_OUTPUTS = Uint8Array.from(
  { length: 2 * STATES },
  (_, register) => 2 * parity(register & GENERATOR_A) + parity(register & GENERATOR_B),
);

/** Writes A0 B0 A1 B1 … to `coded`, starting from state 0. */
export function encode(bits: Uint8Array, coded: Uint8Array): void {
  for (let i = 0, register = 0; i < bits.length; i++) {
    register = ((register << 1) | bits[i]) & 0x7f;
    const output = CODE_OUTPUTS[register];
    coded[2 * i] = output >> 1;
    coded[2 * i + 1] = output & 1;
  }
}

/**
 * The plain Viterbi algorithm, to which tests hold the kernel: the bits, from state 0 to state 0,
 * whose code c maximises Σ (2c − 1)·soft.
 */
export function decodeReference(soft: Int16Array): Uint8Array {
  const bits = new Uint8Array(soft.length / 2);
  const predecessors = new Uint8Array(bits.length * STATES);
  let metrics = new Float64Array(STATES).fill(-Infinity, 1);
  for (let step = 0; step < bits.length; step++) {
    const next = new Float64Array(STATES).fill(-Infinity);
    for (let register = 0; register < 2 * STATES; register++) {
      const output = CODE_OUTPUTS[register];
      const branch = (output & 2 ? 1 : -1) * soft[2 * step] + (output & 1 ? 1 : -1) * soft[2 * step + 1];
      const from = register >> 1;
      const to = register % STATES;
      if (metrics[from] + branch <= next[to]) continue;
      next[to] = metrics[from] + branch;
      predecessors[step * STATES + to] = from;
    }
    metrics = next;
  }
  for (let step = bits.length - 1, state = 0; step >= 0; step--) {
    bits[step] = state & 1;
    state = predecessors[step * STATES + state];
  }
  return bits;
}
