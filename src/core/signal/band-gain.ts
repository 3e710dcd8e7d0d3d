import type { CoefficientFrame } from '../basis/frame.ts';
import type { BasisFunctions } from '../basis/time-basis.ts';
import { rebuildTaps } from './reference-convolver.ts';

/** The mean of |H(f)|² over the signal band:  Σ_k Σ_l h[k]·h*[l]·sinc(B/fs·(k − l)). */
export class BandGainMeter {
  private readonly taps: Float64Array;
  private readonly correlation: Float64Array;

  /** `band` is the bandwidth over the sample rate. */
  constructor(
    private readonly basis: BasisFunctions,
    tapCount: number,
    band: number,
  ) {
    this.taps = new Float64Array(2 * tapCount);
    this.correlation = Float64Array.from({ length: tapCount }, (_, lag) =>
      lag === 0 ? 1 : (2 * Math.sin(Math.PI * band * lag)) / (Math.PI * band * lag),
    );
  }

  /** The power gain at sample `m` of the frame's region. */
  measure(frame: CoefficientFrame, m: number): number {
    const { taps, correlation } = this;
    rebuildTaps(frame, this.basis, m, taps);
    let gain = 0;
    for (let lag = 0; lag < correlation.length; lag++) {
      let sum = 0;
      for (let i = 2 * lag; i < taps.length; i++) sum += taps[i] * taps[i - 2 * lag];
      gain += correlation[lag] * sum;
    }
    return Math.max(gain, 0);
  }
}
