import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import type { Convolver, Samples } from './reference-convolver.ts';
import { type Rounding, SimdConvolver } from './simd-convolver.ts';

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, m) => sum + value * b[m], 0);

/** For each sample, the square of its distance from its block's middle, less the block's mean of that. */
function parabolas(regionSamples: number, blockSamples: number): Float64Array {
  return Float64Array.from({ length: regionSamples }, (_, m) => {
    const length = Math.min(blockSamples, regionSamples - (m - (m % blockSamples)));
    return ((m % blockSamples) - (length - 1) / 2) ** 2 - (length ** 2 - 1) / 12;
  });
}

/** The line, in each block, that makes  line·parabola  the curved part of a function's least-squares cubic. */
function bendsOf(values: Float64Array, parabola: Float64Array, blockSamples: number): Float64Array {
  const bends = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += blockSamples) {
    const [block, second] = [values, parabola].map((all) => all.subarray(start, start + blockSamples));
    const first = block.map((_, m) => m - (block.length - 1) / 2);
    const product = first.map((u, m) => u * second[m]);
    const shared = dot(product, first) / dot(first, first);
    const third = product.map((value, m) => value - shared * first[m]);
    // A region's last block may be too short to bend.
    const level = block.length > 2 ? dot(block, second) / dot(second, second) : 0;
    const slope = block.length > 3 ? dot(block, third) / dot(third, third) : 0;
    bends.set(
      first.map((u) => level + slope * u),
      start,
    );
  }
  return bends;
}

/** Moves the taps along a cubic in each block, at the cost of two straight ones:  h = line + parabola·line. */
export class CubicConvolver implements Convolver {
  private readonly straight: SimdConvolver;
  private readonly bent: SimdConvolver;
  private readonly parabola: Float64Array;
  private readonly filtered: Float32Array;

  constructor(basis: BasisFunctions, taps: number, blockSamples: number, rounding?: Rounding) {
    const parabola = (this.parabola = parabolas(basis[0].length, blockSamples));
    const bends = basis.map((values) => bendsOf(values, parabola, blockSamples));
    const rests = basis.map((values, d) => values.map((value, m) => value - parabola[m] * bends[d][m]));
    this.straight = new SimdConvolver(rests, taps, blockSamples, rounding);
    this.bent = new SimdConvolver(bends, taps, blockSamples, rounding);
    this.filtered = new Float32Array(2 * parabola.length);
  }

  apply(frame: CoefficientFrame, input: Samples, output: Samples): void {
    const { parabola, filtered } = this;
    const regionStart = frame.region * parabola.length;
    const from = Math.max(regionStart, output.start);
    const to = Math.min(regionStart + parabola.length, output.start + output.pairs.length / 2);
    if (to <= from) return;

    const sum = output.pairs.subarray(2 * (from - output.start), 2 * (to - output.start));
    this.bent.apply(frame, input, { start: from, pairs: filtered.subarray(0, sum.length) });
    this.straight.apply(frame, input, output);
    for (let i = 0, m = from - regionStart; i < sum.length; i += 2, m++) {
      sum[i] += parabola[m] * filtered[i];
      sum[i + 1] += parabola[m] * filtered[i + 1];
    }
  }
}
