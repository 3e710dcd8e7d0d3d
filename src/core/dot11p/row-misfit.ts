import type { SoftSymbols } from '../estimation/lattice.ts';
import { USED_SUBCARRIERS } from './ofdm.ts';
import { energy } from './samples.ts';

/**
 * How far a row's |y − ĝ·d̃|² exceeds what noise and the symbols' variances explain, weighted as in the filter.
 * It is large where wrong symbols and a wrong estimate have come to confirm each other.
 */
export function rowMisfit(
  row: number,
  received: Float64Array,
  channel: Float64Array,
  { means, variances }: SoftSymbols,
  noisePower: number,
): number {
  const first = row * USED_SUBCARRIERS;
  let excess = 0;
  let weights = 0;
  for (let point = first; point < first + USED_SUBCARRIERS; point++) {
    const at = 2 * point;
    const re = received[at] - channel[at] * means[at] + channel[at + 1] * means[at + 1];
    const im = received[at + 1] - channel[at] * means[at + 1] - channel[at + 1] * means[at];
    const explained = noisePower + variances[point] * energy(channel, point, point + 1);
    excess += (re * re + im * im - explained) / (variances[point] + noisePower);
    weights += 1 / (variances[point] + noisePower);
  }
  return Math.max(0, excess / weights);
}
