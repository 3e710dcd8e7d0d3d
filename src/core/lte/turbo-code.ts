import { MaxLogKernel, type Trellis } from '../kernels/max-log.ts';
import { MAX_BLOCK_BITS, qppInterleaver } from './qpp.ts';

const TAIL_STEPS = 3;
/** Max-log overrates what a decoder has learnt; the usual factor wins most of the loss back. */
const EXTRINSIC_SCALE = 0.75;

/** 1 + D² + D³, with the newest bit highest in the state. */
const feedback = (state: number): number => ((state >> 1) ^ state) & 1;

function constituentTrellis(): Trellis {
  const trellis = { next: new Uint8Array(16), outputs: new Uint8Array(16) };
  for (let branch = 0; branch < 16; branch++) {
    const [state, input] = [branch >> 1, branch & 1];
    const entering = input ^ feedback(state);
    trellis.next[branch] = (entering << 2) | (state >> 1);
    // The parity is 1 + D + D³.
    trellis.outputs[branch] = 2 * input + (entering ^ (state >> 2) ^ (state & 1));
  }
  return trellis;
}

export const CONSTITUENT = constituentTrellis();

let passes: [MaxLogKernel, MaxLogKernel] | undefined;

/**
 * The turbo code of TS 36.212, 5.1.3.2, for blocks of K bits. Bit k of its stream d⁽ⁱ⁾ is at 3k + i in a
 * codeword, which puts the two tails last, each as systematic and parity bits in turn.
 */
export class TurboCode {
  readonly codewordBits: number;
  private readonly interleaver: Int32Array;

  constructor(readonly blockBits: number) {
    this.interleaver = qppInterleaver(blockBits);
    this.codewordBits = 3 * blockBits + 4 * TAIL_STEPS;
  }

  encode(bits: Uint8Array, codeword: Uint8Array): void {
    const { blockBits, interleaver } = this;
    const { next, outputs } = CONSTITUENT;
    for (let k = 0; k < blockBits; k++) codeword[3 * k] = bits[k];
    for (let encoder = 0, tail = 3 * blockBits; encoder < 2; encoder++) {
      let state = 0;
      for (let k = 0; k < blockBits; k++) {
        const branch = 2 * state + bits[encoder === 0 ? k : interleaver[k]];
        codeword[3 * k + 1 + encoder] = outputs[branch] & 1;
        state = next[branch];
      }
      for (let step = 0; step < TAIL_STEPS; step++) {
        const branch = 2 * state + feedback(state);
        codeword[tail++] = branch & 1;
        codeword[tail++] = outputs[branch] & 1;
        state = next[branch];
      }
    }
  }

  /**
   * Max-log-MAP decoding of `soft`, which is ln P(0)/P(1) for each bit of a codeword, and which it replaces
   * by the a posteriori values. It stops early, and returns true, once `accept` is content with `bits`.
   */
  decode(soft: Float32Array, bits: Uint8Array, iterations: number, accept?: () => boolean): boolean {
    const { blockBits, interleaver } = this;
    const steps = blockBits + TAIL_STEPS;
    const maxSteps = MAX_BLOCK_BITS + TAIL_STEPS;
    const [first, second] = (passes ??= [new MaxLogKernel(maxSteps), new MaxLogKernel(maxSteps)]);
    const [inFirst, outFirst, inSecond, outSecond] = [
      first.soft,
      first.posterior,
      second.soft,
      second.posterior,
    ];
    for (let k = 0; k < blockBits; k++) {
      inFirst[2 * k] = soft[3 * k];
      inFirst[2 * k + 1] = soft[3 * k + 1];
      inSecond[2 * k + 1] = soft[3 * k + 2];
    }
    const secondTail = 3 * blockBits + 2 * TAIL_STEPS;
    inFirst.set(soft.subarray(3 * blockBits, secondTail), 2 * blockBits);
    inSecond.set(soft.subarray(secondTail, this.codewordBits), 2 * blockBits);

    let accepted = false;
    for (let iteration = 0; iteration < iterations && !accepted; iteration++) {
      first.decode(steps);
      for (let i = 0; i < blockBits; i++) {
        const k = interleaver[i];
        inSecond[2 * i] = soft[3 * k] + EXTRINSIC_SCALE * (outFirst[2 * k] - inFirst[2 * k]);
      }
      second.decode(steps);
      for (let i = 0; i < blockBits; i++) {
        const k = interleaver[i];
        inFirst[2 * k] = soft[3 * k] + EXTRINSIC_SCALE * (outSecond[2 * i] - inSecond[2 * i]);
        bits[k] = Number(outSecond[2 * i] < 0);
      }
      accepted = accept?.() ?? false;
    }

    for (let i = 0; i < blockBits; i++) {
      soft[3 * interleaver[i]] = outSecond[2 * i];
      soft[3 * i + 1] = outFirst[2 * i + 1];
      soft[3 * i + 2] = outSecond[2 * i + 1];
    }
    soft.set(outFirst.subarray(2 * blockBits, 2 * steps), 3 * blockBits);
    soft.set(outSecond.subarray(2 * blockBits, 2 * steps), secondTail);
    return accepted;
  }
}
