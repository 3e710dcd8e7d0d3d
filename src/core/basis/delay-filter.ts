import { Matrix, QrDecomposition } from 'ml-matrix';
import { TWO_PI } from '../math/units.ts';

export const MAX_FILTER_TAPS = 64;

/** The taps of a filter that delays by `length / 2 − 1 + fraction` samples, for a fraction in [0, 1]. */
export type DelayFilter = (fraction: number) => number[];

const offsets = (length: number, fraction: number): number[] =>
  Array.from({ length }, (_, tap) => tap - (length / 2 - 1) - fraction);

/**
 * Flat over |f| ≤ halfBand (cycles per sample). Least squares on Chebyshev nodes, which crowd at the
 * band's edge and so come close to the smallest worst-case error.
 */
export function flatDelayFilter(length: number, halfBand: number): DelayFilter {
  const nodeCount = 2 * length;
  const nodes = Array.from({ length: nodeCount }, (_, i) => {
    return TWO_PI * halfBand * Math.cos((Math.PI * (i + 0.5)) / (2 * nodeCount));
  });
  const responseTo = (delay: number): number[] =>
    nodes.flatMap((omega) => [Math.cos(omega * delay), Math.sin(omega * delay)]);
  const system = new QrDecomposition(new Matrix(offsets(length, 0).map(responseTo)).transpose());
  return (fraction) => system.solve(Matrix.columnVector(responseTo(fraction))).to1DArray();
}

/** The response of a Hann window over the whole sampled band: sinc(x) / (2(1 − x²)). */
export function hannResponse(x: number): number {
  const sinc = (u: number): number => (u === 0 ? 1 : Math.sin(Math.PI * u) / (Math.PI * u));
  return sinc(x) / 2 + (sinc(x - 1) + sinc(x + 1)) / 4;
}

export function hannDelayFilter(length: number): DelayFilter {
  return (fraction) => offsets(length, fraction).map(hannResponse);
}

/** The largest error power in the band. Half a sample is the hardest delay. */
export function worstFlatError(length: number, halfBand: number): number {
  const taps = flatDelayFilter(length, halfBand)(0.5);
  const delays = offsets(length, 0.5);
  let worst = 0;
  for (let i = 0; i <= 8 * length; i++) {
    const omega = (TWO_PI * halfBand * i) / (8 * length);
    const response = taps.reduce((sum, tap, k) => sum + tap * Math.cos(omega * delays[k]), 0);
    worst = Math.max(worst, (response - 1) ** 2);
  }
  return worst;
}

/** The shortest flat filter within `errorPower`. Undefined if `MAX_FILTER_TAPS` are too few. */
export function filterLengthFor(halfBand: number, errorPower: number): number | undefined {
  for (let length = 2; length <= MAX_FILTER_TAPS; length += 2) {
    if (worstFlatError(length, halfBand) <= errorPower) return length;
  }
  return undefined;
}
