import { Matrix, QrDecomposition } from 'ml-matrix';
import { TWO_PI } from '../math/units.ts';

export const MAX_FILTER_TAPS = 64;
const MIN_SAFE_OVERSAMPLING = 1.15;
/** The pieces of a sample, in each of which a tap is a cubic in the delay; as in the projection kernel. */
export const DELAY_ROWS_PER_SAMPLE = 4;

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

/** For each row and tap, the coefficients of 1, μ, μ² and μ³, where μ runs from 0 to 1 within the row. */
export function delayCubics(filter: DelayFilter): number[] {
  const nodes = [1, 3, 5, 7].map((k) => (1 - Math.cos((k * Math.PI) / 8)) / 2);
  const powers = new QrDecomposition(new Matrix(nodes.map((place) => [1, place, place ** 2, place ** 3])));
  return Array.from({ length: DELAY_ROWS_PER_SAMPLE }, (_, row) => {
    const taps = new Matrix(nodes.map((place) => filter((row + place) / DELAY_ROWS_PER_SAMPLE)));
    return powers.solve(taps).transpose().to1DArray();
  }).flat();
}

/** The amplitude that the table misses: a cubic through Chebyshev nodes over δ radians is off by δ⁴/3072. */
export const tableError = (halfBand: number): number =>
  ((TWO_PI * halfBand) / DELAY_ROWS_PER_SAMPLE) ** 4 / 3072;

/** The shortest flat filter within `errorPower`, its table included. Undefined if there is none. */
export function filterLengthFor(halfBand: number, errorPower: number): number | undefined {
  const allowed = Math.sqrt(errorPower) - tableError(halfBand);
  for (let length = 2; allowed > 0 && length <= MAX_FILTER_TAPS; length += 2) {
    if (worstFlatError(length, halfBand) <= allowed ** 2) return length;
  }
  return undefined;
}

/** A ratio of sample rate to bandwidth at which `filterLengthFor` succeeds. */
export function safeOversampling(errorPower: number): number {
  // The table then takes half of the error.
  return Math.max(MIN_SAFE_OVERSAMPLING, ((2 * tableError(0.5)) / Math.sqrt(errorPower)) ** (1 / 4));
}
