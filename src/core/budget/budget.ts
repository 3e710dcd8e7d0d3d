import { tableError } from '../basis/delay-filter.ts';
import type { Design } from '../basis/design.ts';
import { dbToPower, SPEED_OF_LIGHT_MPS } from '../math/units.ts';
import { powerOfTwoFrom } from '../sounding/grid.ts';
import {
  delayFilterError,
  driftPhaseRad,
  frequencyBias,
  heldDopplerError,
  longestHoldS,
  phaseError,
  timeBias,
  worstTimeBias,
} from './terms.ts';

/** The published method's sizes, which only the comparison with it needs. */
const PUBLISHED = { leastBins: 128, guardTaps: 8, sampleBits: 16, marginDb: 10 };
/** What the convolver's straight lines and the Doppler table are each held under the target. */
const ALLOWANCES_DB = [15, 25];

/** The four terms of (3.52), as powers. */
export interface Terms {
  timeBasis: number;
  frequency: number;
  heldDoppler: number;
  narrowband: number;
}

export const dopplerOf = (speedMps: number, carrierHz: number): number =>
  (speedMps * carrierHz) / SPEED_OF_LIGHT_MPS;
export const regionSOf = (design: Design): number => design.regionSamples / design.sampleRateHz;
export const sumOf = (terms: object): number =>
  (Object.values(terms) as number[]).reduce((sum, term) => sum + term);

/** The published method: a second basis over frequency, and paths held from a region's start. */
export function publishedBudget(
  design: Design,
  dopplerHzPerS: number,
): { terms: Terms; bins: number; frequencyDimensions: number } {
  const { sampleRateHz, maxDopplerHz } = design;
  const spanSamples = (design.maxDelayNs * sampleRateHz) / 1e9 + PUBLISHED.guardTaps;
  const bins = Math.max(PUBLISHED.leastBins, powerOfTwoFrom(1.5 * spanSamples));
  const allowed = dbToPower(design.errorTargetDb - PUBLISHED.marginDb);
  let frequencyDimensions = Math.ceil(spanSamples);
  let frequency = Infinity;
  while (frequency > allowed) frequency = frequencyBias(bins, spanSamples / bins, ++frequencyDimensions);
  const terms = {
    timeBasis: timeBias(design.regionSamples, maxDopplerHz / sampleRateHz, design.dimensions),
    frequency,
    heldDoppler: heldDopplerError(dopplerHzPerS, regionSOf(design)),
    narrowband: phaseError(
      driftPhaseRad(maxDopplerHz, design.carrierHz, design.bandwidthHz / 2, regionSOf(design)),
    ),
  };
  return { terms, bins, frequencyDimensions };
}

/** This emulator: each term's mean over the band and a region, for the path that is worst for it. */
export function emulatorBudget(design: Design, dopplerHzPerS: number): Terms & { interpolation: number } {
  const { sampleRateHz, maxDopplerHz, bandwidthHz } = design;
  const halfBand = bandwidthHz / 2 / sampleRateHz;
  const halfRegionS = regionSOf(design) / 2;
  const cornerRad = driftPhaseRad(maxDopplerHz, design.carrierHz, bandwidthHz / 2, halfRegionS);
  // The mean of x⁸ over the band is a ninth of its peak.
  const delayTable = tableError(halfBand) ** 2 / 9;
  return {
    timeBasis: worstTimeBias(design.regionSamples, maxDopplerHz / sampleRateHz, design.dimensions).mean,
    frequency: delayFilterError(design.filterTaps, halfBand),
    heldDoppler: heldDopplerError(dopplerHzPerS, halfRegionS),
    // With the drift term, φ²/2 is left of the phase φ.
    narrowband: design.projectsDrift ? cornerRad ** 4 / 4 / 25 : cornerRad ** 2 / 9,
    interpolation: ALLOWANCES_DB.reduce((sum, db) => sum + dbToPower(design.errorTargetDb - db), delayTable),
  };
}

/** (3.55): the taps of every sample against the coefficients of a region. */
export const rateReduction = ({ regionSamples, dimensions, coefficientBits }: Design): number =>
  (regionSamples * PUBLISHED.sampleBits) / (dimensions * coefficientBits);

/** (3.56): the direct sum over paths, frequencies and samples against the expansion. */
export const workReduction = (
  { regionSamples, dimensions, taps }: Design,
  paths: number,
  bins: number,
): number => (paths * bins * regionSamples) / (paths + dimensions * taps * regionSamples);

/** The longest region in which a changing Doppler shift takes no more than half of the target. */
export const longestRegionUs = (dopplerHzPerS: number, errorTargetDb: number): number =>
  Math.floor(2e6 * longestHoldS(dopplerHzPerS, dbToPower(errorTargetDb) / 2));
