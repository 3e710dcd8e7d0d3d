import { type CoefficientFrame, emptyFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import type { Convolver, Samples } from './reference-convolver.ts';
import { MAX_BLOCK_SAMPLES, SimdConvolver } from './simd-convolver.ts';

/**
 * For taps that turn too fast for any curve:  y = Σ_d f_d·(Υ[·, d] ∗ x).  It is exact, at the cost of
 * one static filter for each basis function.
 */
export class FilterBankConvolver implements Convolver {
  private readonly filter: SimdConvolver;
  private readonly column: CoefficientFrame;
  private readonly filtered: Float32Array;

  constructor(
    private readonly basis: BasisFunctions,
    taps: number,
  ) {
    this.filter = new SimdConvolver([new Float64Array(basis[0].length).fill(1)], taps, MAX_BLOCK_SAMPLES);
    this.column = emptyFrame(taps, 1);
    this.filtered = new Float32Array(2 * basis[0].length);
  }

  apply(frame: CoefficientFrame, input: Samples, output: Samples): void {
    const { basis, column } = this;
    const regionStart = frame.region * basis[0].length;
    const from = Math.max(regionStart, output.start);
    const to = Math.min(regionStart + basis[0].length, output.start + output.pairs.length / 2);
    if (to <= from) return;

    const sum = output.pairs.subarray(2 * (from - output.start), 2 * (to - output.start)).fill(0);
    const part = { start: from, pairs: this.filtered.subarray(0, sum.length) };
    column.region = frame.region;
    column.commonDelaySamples = frame.commonDelaySamples;
    for (let d = 0; d < basis.length; d++) {
      for (let i = 0; i < column.coefficients.length; i += 2) {
        column.coefficients[i] = frame.coefficients[i * basis.length + 2 * d];
        column.coefficients[i + 1] = frame.coefficients[i * basis.length + 2 * d + 1];
      }
      this.filter.apply(column, input, part);
      const values = basis[d];
      for (let i = 0, m = from - regionStart; i < sum.length; i += 2, m++) {
        sum[i] += values[m] * part.pairs[i];
        sum[i + 1] += values[m] * part.pairs[i + 1];
      }
    }
  }
}
