import { GrayAxis } from '../estimation/gray-axis.ts';
import type { SoftSymbols } from '../estimation/lattice.ts';
import { MaxLogKernel } from '../kernels/max-log.ts';
import { CONSTELLATIONS } from './constellation.ts';
import { CODE_OUTPUTS } from './convolutional-code.ts';
import type { EqualisedSymbols } from './equaliser.ts';
import type { Header } from './fields.ts';
import { transmissionOrder } from './interleaver.ts';
import { DATA_COLUMNS, DATA_SUBCARRIERS, USED_SUBCARRIERS } from './ofdm.ts';
import { dataBitsPerSymbol, dataFieldBits, dataSymbols, MAX_FIELD_BITS } from './rates.ts';

/**
 * A wrong channel estimate spoils neighbouring bits together, which the decoder takes for independent evidence.
 * Fed back at full strength, its confidence would lock the estimator on to that wrong channel.
 */
const FEEDBACK_SCALE = 0.3;

/**
 * Turns an equalised DATA field into soft symbols, from the extrinsic values of a max-log-MAP decoder.
 * The constellations are those of `GrayAxis` with every bit inverted, so soft values change their sign on the
 * way in and out.
 */
export class SoftDecoder {
  private readonly kernel = new MaxLogKernel(MAX_FIELD_BITS, CODE_OUTPUTS);

  /** `symbols` has a row for each symbol of the field. `noisePower` is relative to a weight of 1. */
  soften(
    { matched, weights }: EqualisedSymbols,
    { rate, psduBytes }: Header,
    noisePower: number,
    symbols: SoftSymbols,
  ): void {
    const { soft, posterior } = this.kernel;
    const { axes, bitsPerAxis } = CONSTELLATIONS[rate.bitsPerSubcarrier];
    const axis = new GrayAxis(bitsPerAxis, axes);
    const order = transmissionOrder(rate);
    const sent = new Float32Array(order.length);
    const stride = 2 * dataBitsPerSymbol(rate);
    const count = dataSymbols(rate, psduBytes);

    soft.fill(0, 0, count * stride);
    for (let symbol = 0, point = DATA_SUBCARRIERS; symbol < count; symbol++) {
      for (let bit = 0; bit < sent.length; point++) {
        for (let part = 0; part < axes; part++, bit += bitsPerAxis) {
          axis.demap(matched[2 * point + part] / noisePower, weights[point] / noisePower, sent, bit, 1);
        }
      }
      for (let bit = 0; bit < sent.length; bit++) soft[symbol * stride + order[bit]] = -sent[bit];
    }

    const steps = dataFieldBits(psduBytes);
    this.kernel.decode(steps);
    // The padding follows the tail, so the decoder adds nothing to it.
    posterior.set(soft.subarray(2 * steps, count * stride), 2 * steps);

    for (let symbol = 0; symbol < count; symbol++) {
      for (let bit = 0; bit < sent.length; bit++) {
        const at = symbol * stride + order[bit];
        sent[bit] = -FEEDBACK_SCALE * (posterior[at] - soft[at]);
      }
      for (let i = 0, bit = 0; i < DATA_SUBCARRIERS; i++) {
        const point = symbol * USED_SUBCARRIERS + DATA_COLUMNS[i];
        symbols.variances[point] = 0;
        for (let part = 0; part < axes; part++, bit += bitsPerAxis) {
          symbols.variances[point] += axis.soften(sent, bit, 1, symbols.means, 2 * point + part);
        }
      }
    }
  }
}
