import { TWO_PI } from '../math/units.ts';
import { dpsProjection, dpsSequence } from './dps.ts';

export const MAX_DIMENSIONS = 32;

/** The functions f_d[m] in h[m, l] = Σ Υ[l, d]·f_d[m], one array each, with a peak of 1. */
export type BasisFunctions = readonly Float64Array[];

let lastBand = { regionSamples: 0, maxDoppler: 0, sequences: [] as Float64Array[] };

/** The last band's sequences are kept: its design and each of its channels need the same, and they are dear. */
function sequenceOf(regionSamples: number, maxDoppler: number, order: number): Float64Array {
  if (lastBand.regionSamples !== regionSamples || lastBand.maxDoppler !== maxDoppler)
    lastBand = { regionSamples, maxDoppler, sequences: [] };
  return (lastBand.sequences[order] ??= dpsSequence(regionSamples, maxDoppler, order));
}

/** DPS sequences over one region, scaled for fixed point. */
export class TimeBasis {
  readonly functions: BasisFunctions;
  private readonly energies: number[];

  /** `maxDoppler` is in cycles per sample. */
  constructor(regionSamples: number, maxDoppler: number, dimensions: number) {
    this.functions = Array.from({ length: dimensions }, (_, order) => {
      const sequence = sequenceOf(regionSamples, maxDoppler, order);
      const peak = sequence.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return sequence.map((value) => value / peak);
    });
    this.energies = this.functions.map((values) => values.reduce((sum, value) => sum + value * value, 0));
  }

  /** The weight of f_d in a unit tone whose phase is 0 in mid-region; times j for an odd order. */
  weight(order: number, doppler: number): number {
    return dpsProjection(this.functions[order], order, doppler) / this.energies[order];
  }
}

/**
 * The fewest sequences that rebuild every tone in the band to within `errorPower` at a region's first
 * sample, where the error is largest. Undefined if `MAX_DIMENSIONS` are too few.
 */
export function dimensionsFor(
  regionSamples: number,
  maxDoppler: number,
  errorPower: number,
): number | undefined {
  const residuals = Array.from({ length: 65 }, (_, i) => {
    const doppler = (maxDoppler * i) / 64;
    const phase = (-TWO_PI * doppler * (regionSamples - 1)) / 2;
    return { doppler, parts: [Math.cos(phase), Math.sin(phase)] };
  });
  for (let order = 0; order < Math.min(MAX_DIMENSIONS, regionSamples); order++) {
    const sequence = sequenceOf(regionSamples, maxDoppler, order);
    for (const { doppler, parts } of residuals) {
      parts[order % 2] -= dpsProjection(sequence, order, doppler) * sequence[0];
    }
    if (residuals.every(({ parts: [re, im] }) => re * re + im * im <= errorPower)) return order + 1;
  }
  return undefined;
}
