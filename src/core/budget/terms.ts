// The error terms of the method, as powers relative to a path's. Numbers in brackets are the dissertation's.
import { flatDelayFilter } from '../basis/delay-filter.ts';
import { dpsEigenvalue, dpsProjection, dpsSequence } from '../basis/dps.ts';
import { TWO_PI } from '../math/units.ts';

/** Eigenvalues fall so fast that those after the first negligible one add nothing. */
const NEGLIGIBLE = { share: 1e-4, power: 1e-15 };
/** A region's eigenvalues depend on its Doppler cycles alone, so a shorter sequence stands in for it. */
const STAND_IN_SAMPLES = 1024;
const STEPS = 64;

/** The bias (3.39), (3.40) of the first `kept` sequences: the eigenvalues left out, over their sum 2WN. */
function biasOf(
  length: number,
  halfBand: number,
  kept: number,
  eigenvalue: (order: number) => number,
): number {
  let sum = 0;
  for (let order = kept; order < length; order++) {
    const value = Math.max(0, eigenvalue(order));
    sum += value;
    if (value < NEGLIGIBLE.share * sum || value < NEGLIGIBLE.power) break;
  }
  return sum / (2 * halfBand * length);
}

/** (3.39): the mean over the Doppler window and the region. `maxDoppler` is in cycles per sample. */
export function timeBias(regionSamples: number, maxDoppler: number, dimensions: number): number {
  const length = Math.min(regionSamples, STAND_IN_SAMPLES);
  const halfBand = (maxDoppler * regionSamples) / length;
  return biasOf(length, halfBand, dimensions, (order) => dpsEigenvalue(length, halfBand, order));
}

/** At the worst Doppler shift: the mean over the region, and the error at its first sample. */
export function worstTimeBias(
  regionSamples: number,
  maxDoppler: number,
  dimensions: number,
): { mean: number; firstSample: number } {
  const sequences = Array.from({ length: dimensions }, (_, order) =>
    dpsSequence(regionSamples, maxDoppler, order),
  );
  const worst = { mean: 0, firstSample: 0 };
  for (let step = 0; step <= STEPS / 4; step++) {
    const doppler = (4 * maxDoppler * step) / STEPS;
    const phase = -Math.PI * doppler * (regionSamples - 1);
    const rest = [Math.cos(phase), Math.sin(phase)];
    let kept = 0;
    sequences.forEach((sequence, order) => {
      const weight = dpsProjection(sequence, order, doppler);
      kept += (weight * weight) / regionSamples;
      rest[order % 2] -= weight * sequence[0];
    });
    worst.mean = Math.max(worst.mean, 1 - kept);
    worst.firstSample = Math.max(worst.firstSample, rest[0] ** 2 + rest[1] ** 2);
  }
  return worst;
}

/** (3.40), for delays that fill `share` of the span of `bins` frequencies. */
export function frequencyBias(bins: number, share: number, dimensions: number): number {
  // λ = uᵀ·sinc·u, which for these high orders is far quicker than the integral over the band.
  return biasOf(bins, share / 2, dimensions, (order) => {
    const sequence = dpsSequence(bins, share / 2, order);
    let sum = share;
    for (let lag = 1; lag < bins; lag++) {
      let correlation = 0;
      for (let i = lag; i < bins; i++) correlation += sequence[i] * sequence[i - lag];
      sum += (2 * correlation * Math.sin(Math.PI * share * lag)) / (Math.PI * lag);
    }
    return sum;
  });
}

const meanOver = (from: number, to: number, value: (at: number) => number): number => {
  let sum = 0;
  for (let step = 0; step < 4 * STEPS; step++)
    sum += value(from + ((to - from) * (step + 0.5)) / (4 * STEPS));
  return sum / (4 * STEPS);
};

/** |1 − exp(jφ)|² */
export const phaseError = (phaseRad: number): number => 4 * Math.sin(phaseRad / 2) ** 2;

/**
 * (3.48): the mean cost of holding a Doppler shift that changes, for up to `heldS` from where it was taken.
 * The phase is π·rate·t², the integral of the shift; the dissertation prints twice that.
 */
export const heldDopplerError = (dopplerHzPerS: number, heldS: number): number =>
  meanOver(0, heldS, (timeS) => phaseError(Math.PI * dopplerHzPerS * timeS * timeS));

/** The longest time for which that stays within `errorPower`, from its leading term (π·rate·t²)²/5. */
export const longestHoldS = (dopplerHzPerS: number, errorPower: number): number =>
  Math.sqrt(Math.sqrt(5 * errorPower) / (Math.PI * dopplerHzPerS));

/** The phase in (3.51) that a held delay misses, at a frequency from the carrier and a time from where it was taken. */
export const driftPhaseRad = (
  dopplerHz: number,
  carrierHz: number,
  frequencyHz: number,
  timeS: number,
): number => TWO_PI * (dopplerHz / carrierHz) * frequencyHz * timeS;

/** The mean over the band, at the hardest delay: half a sample. */
export function delayFilterError(taps: number, halfBand: number): number {
  const weights = flatDelayFilter(taps, halfBand)(0.5);
  return meanOver(0, TWO_PI * halfBand, (omega) => {
    return (
      (weights.reduce((sum, weight, k) => sum + weight * Math.cos(omega * (k - (taps - 1) / 2)), 0) - 1) ** 2
    );
  });
}
