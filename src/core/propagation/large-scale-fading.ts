import { Random } from '../math/random.ts';
import type { FadingParameters } from '../scenario/environment-schema.ts';

/** Lattice points per kernel width, and kernel widths on each side that count. */
const DENSITY = 1.5;
const REACH = 3;
const LATTICE_POINTS = 8192;

/** White noise on a ring, from which each path takes its own stretch. */
export function fadingLattice(seed: number): Float64Array {
  const random = new Random(seed, 'large-scale fading');
  return Float64Array.from({ length: LATTICE_POINTS }, () => random.normal());
}

/**
 * A zero-mean Gaussian process in dB over a path's length, with the autocorrelation σ²·exp(−ln 2·(Δd/d_c)²).
 * It is the lattice smoothed by a Gaussian kernel, so any length can be read without state.
 */
export class LargeScaleFading {
  private readonly scaleDb: number;
  private readonly pointsPerM: number;
  private readonly offset: number;

  constructor(
    private readonly lattice: Float64Array,
    parameters: FadingParameters,
    random: Random,
  ) {
    const draw = random.exponential(1);
    const varianceDb2 = parameters.fadingVarianceDb2 * (parameters.fadingVarianceDrawn ? draw : 1);
    const correlationM = parameters.fadingMinDistanceM + random.exponential(parameters.fadingMeanDistanceM);
    this.scaleDb = Math.sqrt(varianceDb2 / (DENSITY * Math.sqrt(Math.PI / 2)));
    this.pointsPerM = (DENSITY * Math.sqrt(2 * Math.LN2)) / correlationM;
    this.offset = random.uniform(1, 2) * LATTICE_POINTS;
  }

  gainDb(lengthM: number): number {
    const position = this.offset + lengthM * this.pointsPerM;
    let sum = 0;
    for (let i = Math.ceil(position - REACH * DENSITY); i <= position + REACH * DENSITY; i++) {
      sum += this.lattice[i % LATTICE_POINTS] * Math.exp(-(((position - i) / DENSITY) ** 2));
    }
    return this.scaleDb * sum;
  }
}
