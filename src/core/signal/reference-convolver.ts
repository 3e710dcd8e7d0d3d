import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';

/** I,Q pairs, and the place of the first one on the sample clock. The signal is 0 outside them. */
export interface Samples {
  start: number;
  pairs: Float32Array;
}

/**
 * Applies one frame:  y[n] = Σ_l h[n − region·M, l]·x[n − commonDelay − l],  h[m, l] = Σ_d Υ[l, d]·f_d[m].
 * It writes the part of `output` that lies in the frame's region and keeps no state, so the result does
 * not depend on how a signal is cut.
 */
export interface Convolver {
  apply(frame: CoefficientFrame, input: Samples, output: Samples): void;
}

/** The taps h[m, ·] as I,Q pairs. */
export function rebuildTaps(
  { coefficients }: CoefficientFrame,
  basis: BasisFunctions,
  m: number,
  taps: Float64Array,
): void {
  for (let l = 0, i = 0; l < taps.length; l += 2) {
    let re = 0;
    let im = 0;
    for (let d = 0; d < basis.length; d++, i += 2) {
      re += coefficients[i] * basis[d][m];
      im += coefficients[i + 1] * basis[d][m];
    }
    taps[l] = re;
    taps[l + 1] = im;
  }
}

/** The equation as it stands, sample by sample. */
export class ReferenceConvolver implements Convolver {
  private readonly taps: Float64Array;

  constructor(
    private readonly basis: BasisFunctions,
    tapCount: number,
  ) {
    this.taps = new Float64Array(2 * tapCount);
  }

  apply(frame: CoefficientFrame, input: Samples, output: Samples): void {
    const { taps, basis } = this;
    const regionStart = frame.region * basis[0].length;
    const end = Math.min(regionStart + basis[0].length, output.start + output.pairs.length / 2);
    for (let n = Math.max(regionStart, output.start); n < end; n++) {
      rebuildTaps(frame, basis, n - regionStart, taps);
      const newest = 2 * (n - frame.commonDelaySamples - input.start);
      let re = 0;
      let im = 0;
      for (let l = Math.max(0, newest - input.pairs.length + 2); l < taps.length && l <= newest; l += 2) {
        re += taps[l] * input.pairs[newest - l] - taps[l + 1] * input.pairs[newest - l + 1];
        im += taps[l] * input.pairs[newest - l + 1] + taps[l + 1] * input.pairs[newest - l];
      }
      output.pairs[2 * (n - output.start)] = re;
      output.pairs[2 * (n - output.start) + 1] = im;
    }
  }
}
