import wasm from './generated/viterbi.ts';
import { Workspace } from './workspace.ts';

interface Kernels {
  decode(soft: number, count: number, signs: number, metrics: number, decisions: number, bits: number): void;
}

/** The largest magnitude of a soft value that the 16-bit path metrics can hold. */
export const MAX_SOFT_VALUE = 511;

const STATES = 64;
/** More than a path can gain on another in the six steps that reach every state. */
const WRONG_START_METRIC = -24 * (MAX_SOFT_VALUE + 1);

/** Maximum-likelihood decoder of a 64-state rate-1/2 code that starts and ends in state 0. */
export class ViterbiKernel {
  /** The input: two values per bit, positive for 1, zero for an erasure. */
  readonly soft: Int16Array;
  private readonly kernels: Kernels;
  private readonly signs: Int16Array;
  private readonly metrics: Int16Array;
  private readonly decisions: Uint8Array;
  private readonly bits: Uint8Array;

  /**
   * `outputs[register]` is 2·A + B for a 7-bit register with the newest bit lowest.
   * Both generators must tap the newest and the oldest bit.
   */
  constructor(outputs: Uint8Array, maxBits: number) {
    const workspace = new Workspace<Kernels>(wasm, 13 * maxBits + 1024);
    this.kernels = workspace.kernels;
    this.soft = workspace.i16(2 * maxBits);
    this.signs = workspace.i16(STATES);
    this.metrics = workspace.i16(2 * STATES);
    this.decisions = workspace.u8(8 * maxBits);
    this.bits = workspace.u8(maxBits);
    for (let state = 0; state < STATES / 2; state++) {
      this.signs[state] = outputs[2 * state] & 2 ? 1 : -1;
      this.signs[state + STATES / 2] = outputs[2 * state] & 1 ? 1 : -1;
    }
  }

  /** The first `count` bits that `soft` encodes, one per byte, valid until the next call. */
  decode(count: number): Uint8Array {
    const { soft, signs, metrics, decisions, bits } = this;
    if (count > bits.length) throw new RangeError(`the decoder holds ${bits.length} bits, not ${count}`);
    metrics.fill(WRONG_START_METRIC)[0] = 0;
    this.kernels.decode(
      soft.byteOffset,
      count,
      signs.byteOffset,
      metrics.byteOffset,
      decisions.byteOffset,
      bits.byteOffset,
    );
    return bits.subarray(0, count);
  }
}
