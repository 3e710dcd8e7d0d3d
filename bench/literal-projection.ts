import { dpsProjection, dpsSequence } from '../src/core/basis/dps.ts';
import { type CoefficientFrame, emptyFrame } from '../src/core/basis/frame.ts';
import { TimeBasis } from '../src/core/basis/time-basis.ts';
import { TWO_PI } from '../src/core/math/units.ts';
import type { PathSet } from '../src/core/propagation/path-set.ts';
import { MAX_DOPPLER_HZ } from './paths-scene.ts';

// Tables 3.2 and 3.3 of the dissertation.
export const SAMPLE_RATE_HZ = 20e6;
export const REGION_SAMPLES = 5120;
export const TAPS = 40;
export const PRECURSOR_TAPS = 4;
export const TIME_DIMENSIONS = 6;
const FREQUENCY_DIMENSIONS = 47;
const FREQUENCIES = 128;

/** Just enough rows for −60 dB. The dissertation's longer tables would only miss the cache more. */
const DOPPLER_HALF_ROWS = 4096;
const DELAY_ROWS_PER_SAMPLE = 1024;

function tabulate(
  rows: number,
  columns: number,
  valueAt: (row: number, column: number) => number,
): Float32Array {
  return new Float32Array(rows * columns).map((_, i) => valueAt(Math.floor(i / columns), i % columns));
}

/** V′: each frequency sequence, moved to the delay band, under the Hann window and transformed to taps. */
function tapsOfSequences(sequences: readonly Float64Array[]): Float64Array {
  const matrix = new Float64Array(2 * TAPS * FREQUENCY_DIMENSIONS);
  for (let tap = 0, at = 0; tap < TAPS; tap++) {
    for (let order = 0; order < FREQUENCY_DIMENSIONS; order++, at += 2) {
      for (let q = 0; q < FREQUENCIES; q++) {
        const frequency = (q - (FREQUENCIES - 1) / 2) / FREQUENCIES;
        const value = (sequences[order][q] * Math.cos(Math.PI * frequency) ** 2) / FREQUENCIES;
        const phase = TWO_PI * frequency * (tap - TAPS / 2) + ((order % 2) * Math.PI) / 2;
        matrix[at] += value * Math.cos(phase);
        matrix[at + 1] += value * Math.sin(phase);
      }
    }
  }
  return matrix;
}

/**
 * The dissertation's projection, (3.25) and (3.35):  Ψ[d, k] = Σ gain·γ_d(Doppler)·ε_k(delay)  by table
 * look-up, then  Υ = V′Ψᵀ.  Taken about the middle, γ and ε are real, which halves its work.
 */
export class LiteralProjection {
  readonly basis = new TimeBasis(REGION_SAMPLES, MAX_DOPPLER_HZ / SAMPLE_RATE_HZ, TIME_DIMENSIONS);
  private readonly frame = emptyFrame(TAPS, TIME_DIMENSIONS);
  private readonly gamma: Float32Array;
  private readonly epsilon: Float32Array;
  private readonly toTaps: Float64Array;
  private readonly psi = new Float64Array(2 * TIME_DIMENSIONS * FREQUENCY_DIMENSIONS);

  constructor() {
    this.gamma = tabulate(2 * DOPPLER_HALF_ROWS + 1, TIME_DIMENSIONS, (row, order) =>
      this.basis.weight(order, ((row / DOPPLER_HALF_ROWS - 1) * MAX_DOPPLER_HZ) / SAMPLE_RATE_HZ),
    );
    const sequences = Array.from({ length: FREQUENCY_DIMENSIONS }, (_, order) =>
      dpsSequence(FREQUENCIES, TAPS / 2 / FREQUENCIES, order),
    );
    this.epsilon = tabulate(TAPS * DELAY_ROWS_PER_SAMPLE, FREQUENCY_DIMENSIONS, (row, order) =>
      dpsProjection(sequences[order], order, (TAPS / 2 - row / DELAY_ROWS_PER_SAMPLE) / FREQUENCIES),
    );
    this.toTaps = tapsOfSequences(sequences);
  }

  /** The paths must lie within 1.6 µs and the Doppler window. The frame is reused by the next call. */
  project(paths: PathSet, region: number): CoefficientFrame {
    const { gamma, epsilon, psi, frame } = this;
    const baseSamples = (paths.baseDelayNs * SAMPLE_RATE_HZ) / 1e9;
    frame.region = region;
    frame.commonDelaySamples = Math.floor(baseSamples);
    const firstSamples = PRECURSOR_TAPS + baseSamples - frame.commonDelaySamples;
    psi.fill(0);
    for (let path = 0; path < paths.count; path++) {
      const delaySamples = firstSamples + (paths.excessDelaysNs[path] * SAMPLE_RATE_HZ) / 1e9;
      const delayRow = FREQUENCY_DIMENSIONS * Math.round(delaySamples * DELAY_ROWS_PER_SAMPLE);
      const dopplerRow =
        TIME_DIMENSIONS * Math.round((paths.dopplersHz[path] / MAX_DOPPLER_HZ + 1) * DOPPLER_HALF_ROWS);
      for (let d = 0, at = 0; d < TIME_DIMENSIONS; d++) {
        const re = paths.gains[2 * path] * gamma[dopplerRow + d];
        const im = paths.gains[2 * path + 1] * gamma[dopplerRow + d];
        for (let k = 0; k < FREQUENCY_DIMENSIONS; k++, at += 2) {
          const weight = epsilon[delayRow + k];
          psi[at] += re * weight;
          psi[at + 1] += im * weight;
        }
      }
    }
    this.transform();
    return frame;
  }

  private transform(): void {
    const { psi, toTaps } = this;
    const { coefficients } = this.frame;
    const stride = 2 * FREQUENCY_DIMENSIONS;
    for (let tap = 0, to = 0; tap < TAPS; tap++) {
      for (let d = 0; d < TIME_DIMENSIONS; d++, to += 2) {
        let re = 0;
        let im = 0;
        for (let k = 0, a = tap * stride, b = d * stride; k < FREQUENCY_DIMENSIONS; k++, a += 2, b += 2) {
          re += toTaps[a] * psi[b] - toTaps[a + 1] * psi[b + 1];
          im += toTaps[a] * psi[b + 1] + toTaps[a + 1] * psi[b];
        }
        // An odd order's factor j.
        coefficients[to] = d % 2 === 0 ? re : -im;
        coefficients[to + 1] = d % 2 === 0 ? im : re;
      }
    }
  }
}
