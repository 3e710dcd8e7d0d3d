import { clamp, dbToPower, powerToDb, TWO_PI } from '../math/units.ts';
import type { Dimension } from './scattering.ts';

const THRESHOLDS_DB = { aboveNoise: 5, belowPeak: 30 };
export const K_FACTOR_RANGE_DB = [-20, 40] as const;

export const peakOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, value), 0);

/**
 * The RMS width of what is 5 dB above the noise and within 30 dB of the peak, the tapers' own width included.
 * The circle of bins is read from `firstBin`. NaN if nothing is left.
 */
export function rmsSpread(
  profile: Float64Array,
  { binWidth }: Dimension,
  firstBin: number,
  noisePower: number,
): number {
  const threshold = Math.max(
    (noisePower / profile.length) * dbToPower(THRESHOLDS_DB.aboveNoise),
    peakOf(profile) / dbToPower(THRESHOLDS_DB.belowPeak),
  );
  let [sum, first, second] = [0, 0, 0];
  for (let i = 0; i < profile.length; i++) {
    const power = profile[(firstBin + i) & (profile.length - 1)];
    if (power < threshold) continue;
    sum += power;
    first += power * i;
    second += power * i * i;
  }
  return binWidth * Math.sqrt(Math.max(0, second / sum - (first / sum) ** 2));
}

/**
 * The RMS width of a sum of profiles, without the tapers' own. A profile's first moment round the circle is
 * the channel's correlation between neighbouring samples times the tapers', so dividing removes them exactly.
 * What remains is  ρ ≈ exp(−(2π·σ/circle)²/2).
 */
export class OverallSpread {
  private re = 0;
  private im = 0;
  private power = 0;

  constructor(private readonly dimension: Dimension) {}

  /** `origin`, in ns or Hz, is moved to 0. */
  add(profile: Float64Array, origin: number, noisePower: number): void {
    const { bins, binWidth } = this.dimension;
    this.power -= noisePower;
    profile.forEach((power, bin) => {
      const angle = (TWO_PI * (bin - origin / binWidth)) / bins;
      this.re += power * Math.cos(angle);
      this.im += power * Math.sin(angle);
      this.power += power;
    });
  }

  get value(): number {
    const { bins, binWidth, tapers } = this.dimension;
    const correlations = tapers.map((taper) =>
      taper.reduce((sum, value, i) => sum + value * (taper[(i + 1) % bins] ?? 0), 0),
    );
    const own = correlations.reduce((sum, value) => sum + value) / tapers.length;
    const correlation = Math.hypot(this.re, this.im) / this.power / own;
    return ((bins * binWidth) / TWO_PI) * Math.sqrt(Math.max(0, -2 * Math.log(correlation)));
  }
}

/** Rice's K from the mean and the variance of the power |g|² (Greenstein's method of moments). */
export function kFactorDb(pairs: Float64Array): number {
  let [mean, square] = [0, 0];
  for (let i = 0; i < pairs.length; i += 2) {
    const power = pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1];
    mean += (2 * power) / pairs.length;
    square += (2 * power * power) / pairs.length;
  }
  const direct = Math.sqrt(Math.max(0, 2 * mean * mean - square));
  return clamp(powerToDb(direct / Math.max(0, mean - direct)), ...K_FACTOR_RANGE_DB);
}

/** (3.61) and (3.62) for each stretch: the mean absolute difference, each side divided by its own peak. */
export function profileErrors(intended: Float64Array[], measured: Float64Array[]): number[] {
  const [a, b] = [intended, measured].map(overallPeak);
  return intended.map(
    (profile, s) =>
      profile.reduce((sum, power, i) => sum + Math.abs(power / a - measured[s][i] / b), 0) / profile.length,
  );
}

/** Never 0, so that it can divide. */
export const overallPeak = (profiles: Float64Array[]): number =>
  profiles.reduce((most, profile) => Math.max(most, peakOf(profile)), 0) || 1;

/** Between the sorted values, leaving out NaN. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}
