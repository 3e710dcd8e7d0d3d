import { analyse, type Lattice, type Support } from './lattice.ts';

/** α = β, in standard deviations: p₁ = p₂ = 0.997. */
const DEVIATIONS = 3;
/** Bounds this close belong to one subspace, and differ by rounding. */
const TIE = 1 + 1e-9;

/** Pilots that form a lattice, and their places in the whole grid. */
export interface PilotGrid {
  lattice: Lattice;
  elements: Int32Array;
}

/**
 * z̄ of (5.45), for N complex observations whose projection on D dimensions leaves the data error x. The
 * energy B outside the subspace is the largest that x allows: E x = m + B and var x = (σ²/N)(m + 2B), with
 * m = (1 − D/N)σ². The noise inside it has the mean Dσ²/N and the deviation √D·σ²/N.
 */
export function reconstructionBound(
  dataError: number,
  count: number,
  dimension: number,
  noisePower: number,
): number {
  const outside = (1 - dimension / count) * noisePower;
  const margin = (DEVIATIONS ** 2 * noisePower) / count;
  const spread = Math.sqrt(margin * Math.max(0, margin + 2 * dataError - outside));
  const bias = Math.max(0, dataError - outside + margin + spread);
  return bias + ((dimension + DEVIATIONS * Math.sqrt(dimension)) * noisePower) / count;
}

/** The hypothesis with the least bound. Of those that the pilots cannot tell apart it takes the last, the widest. */
export function leastBound<Hypothesis>(
  hypotheses: readonly Hypothesis[],
  boundOf: (hypothesis: Hypothesis) => number,
): Hypothesis {
  let best = hypotheses[0];
  let least = Infinity;
  for (const hypothesis of hypotheses) {
    const bound = boundOf(hypothesis);
    if (bound <= least * TIE) best = hypothesis;
    least = Math.min(least, bound);
  }
  return best;
}

/** Tests supports, narrowest first, on the observations w = g + z′ of a channel of unit power (5.39 to 5.46). */
export function bestSupport(
  pilotGrids: readonly PilotGrid[],
  observed: Float64Array,
  noisePower: number,
  hypotheses: readonly Support[],
): Support {
  let count = 0;
  let energy = 0;
  for (const { elements } of pilotGrids) {
    count += elements.length;
    for (const element of elements) energy += observed[2 * element] ** 2 + observed[2 * element + 1] ** 2;
  }
  return leastBound(hypotheses, (support) => {
    let residual = energy;
    let dimension = 0;
    for (const { lattice, elements } of pilotGrids) {
      const subspace = lattice.subspace(support, noisePower);
      dimension += subspace.dimension;
      for (const part of analyse(subspace, observed, elements)) residual -= part * part;
    }
    return reconstructionBound(residual / count, count, dimension, noisePower);
  });
}
