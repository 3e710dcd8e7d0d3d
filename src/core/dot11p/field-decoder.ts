import { MAX_SOFT_VALUE, ViterbiKernel } from '../kernels/viterbi.ts';
import { CONSTELLATIONS } from './constellation.ts';
import { CODE_OUTPUTS } from './convolutional-code.ts';
import type { EqualisedSymbols } from './equaliser.ts';
import { transmissionOrder } from './interleaver.ts';
import { DATA_SUBCARRIERS } from './ofdm.ts';
import { dataBitsPerSymbol, MAX_FIELD_BITS, type Rate } from './rates.ts';

/** The soft value of a point next to a decision boundary, on a subcarrier of mean strength. */
const SOFT_PER_UNIT = 64;

/**
 * Soft demapping, deinterleaving, depuncturing and Viterbi decoding. On an axis of B bits, with the point
 * x in units of half the spacing, the soft values are |H|²·dᵢ, where d₀ = x and dᵢ = 2^(B−i) − |dᵢ₋₁|.
 */
export class FieldDecoder {
  private readonly viterbi = new ViterbiKernel(CODE_OUTPUTS, MAX_FIELD_BITS);

  /** The `bitCount` bits, up to the end of the tail, that start in `firstSymbol`. Valid until the next call. */
  decode(
    { matched, weights }: EqualisedSymbols,
    firstSymbol: number,
    rate: Rate,
    bitCount: number,
  ): Uint8Array {
    const { axes, bitsPerAxis, unit } = CONSTELLATIONS[rate.bitsPerSubcarrier];
    const order = transmissionOrder(rate);
    const stride = 2 * dataBitsPerSymbol(rate);
    const scale = SOFT_PER_UNIT / unit;
    const soft = this.viterbi.soft.fill(0, 0, 2 * bitCount);
    for (let first = 0, point = firstSymbol * DATA_SUBCARRIERS; first < 2 * bitCount; first += stride) {
      for (let sent = 0; sent < order.length; point++) {
        const weight = SOFT_PER_UNIT * weights[point];
        for (let axis = 0; axis < axes; axis++) {
          let value = scale * matched[2 * point + axis];
          for (let bit = bitsPerAxis - 1; bit >= 0; bit--) {
            const magnitude = Math.abs(value);
            soft[first + order[sent++]] =
              magnitude > MAX_SOFT_VALUE ? Math.sign(value) * MAX_SOFT_VALUE : value;
            value = weight * (1 << bit) - magnitude;
          }
        }
      }
    }
    return this.viterbi.decode(bitCount);
  }
}
