import type { BasisFunctions } from '../basis/time-basis.ts';
import { dbToAmplitude, TWO_PI } from '../math/units.ts';
import { CubicConvolver } from './cubic-convolver.ts';
import { FilterBankConvolver } from './filter-bank-convolver.ts';
import type { Convolver } from './reference-convolver.ts';
import { GROUP_SAMPLES, MAX_BLOCK_SAMPLES, type Rounding, SimdConvolver } from './simd-convolver.ts';

/** The best polynomial through an arc of θ radians misses it by θ^terms / divisor, RMS. */
const CURVES = [
  { Kind: SimdConvolver, terms: 2, divisor: Math.sqrt(720), marginDb: 15 },
  { Kind: CubicConvolver, terms: 4, divisor: 5040, marginDb: 40 },
];

/** The fastest convolver whose own error stays well under the target. `maxDoppler` is in cycles per sample. */
export function createConvolver(
  basis: BasisFunctions,
  taps: number,
  maxDoppler: number,
  errorTargetDb: number,
  rounding: Rounding = 'exact',
): Convolver {
  for (const { Kind, terms, divisor, marginDb } of CURVES) {
    const arc = (divisor * dbToAmplitude(errorTargetDb - marginDb)) ** (1 / terms);
    const longest = Math.min(MAX_BLOCK_SAMPLES, arc / (TWO_PI * maxDoppler));
    const blockSamples = GROUP_SAMPLES * Math.floor(longest / GROUP_SAMPLES);
    if (blockSamples > 0) return new Kind(basis, taps, blockSamples, rounding);
  }
  return new FilterBankConvolver(basis, taps);
}
