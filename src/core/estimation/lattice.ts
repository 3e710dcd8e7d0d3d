import { TWO_PI } from '../math/units.ts';
import type { PilotGrid } from './hypothesis-test.ts';
import { type Modes, prolateModes } from './prolate.ts';

/** Bounds the memory where supports are not from a finite set. */
const MAX_REMEMBERED = 256;

/** [−doppler, doppler] in cycles per symbol, and [minDelay, maxDelay] in cycles per subcarrier (5.19). */
export interface Support {
  doppler: number;
  minDelay: number;
  maxDelay: number;
}

/** What is known of the symbols on a lattice: d̃ as I,Q pairs, and its variance (5.6, 5.8). */
export interface SoftSymbols {
  means: Float64Array;
  variances: Float64Array;
}

export const copySymbols = ({ means, variances }: SoftSymbols): SoftSymbols => ({
  means: means.slice(),
  variances: variances.slice(),
});

/**
 * The columns of U in (5.22): mode i in time, times mode j in frequency, times `ramp`, for j < counts[i].
 * The ramp moves the delay band from 0 to its centre, so that the modes are real.
 */
export interface Subspace {
  time: Modes;
  frequency: Modes;
  ramp: Float64Array;
  counts: number[];
  /** D */
  dimension: number;
}

function remembered<Value>(cache: Map<number, Value>, key: number, compute: () => Value): Value {
  const value = cache.get(key) ?? compute();
  if (cache.size >= MAX_REMEMBERED) cache.clear();
  cache.set(key, value);
  return value;
}

/** A Cartesian product of symbol and subcarrier numbers. Values on it are in rows: frequency runs fastest. */
export class Lattice {
  readonly size: number;
  private readonly timeModes = new Map<number, Modes>();
  private readonly frequencyModes = new Map<number, Modes>();
  private readonly ramps = new Map<number, Float64Array>();

  constructor(
    readonly times: Int32Array,
    readonly frequencies: Int32Array,
  ) {
    this.size = times.length * frequencies.length;
  }

  /** The lattice of some rows and columns of this one. */
  part(rows: Int32Array, columns: Int32Array): PilotGrid {
    const { times, frequencies } = this;
    return {
      lattice: new Lattice(
        rows.map((row) => times[row]),
        columns.map((column) => frequencies[column]),
      ),
      elements: Int32Array.from(
        [...rows].flatMap((row) => [...columns].map((q) => q + frequencies.length * row)),
      ),
    };
  }

  /** exp(−j2π·delay·q) over the subcarriers. */
  ramp(delay: number): Float64Array {
    return remembered(this.ramps, delay, () =>
      Float64Array.from(
        [...this.frequencies].flatMap((q) => [Math.cos(TWO_PI * delay * q), -Math.sin(TWO_PI * delay * q)]),
      ),
    );
  }

  /**
   * The subspace of a channel of unit power. A mode adds σ² of variance and removes its eigenvalue from the
   * bias, so the best dimension (5.24) keeps those above the noise power, and at least one.
   */
  subspace({ doppler, minDelay, maxDelay }: Support, noisePower: number): Subspace {
    const halfBand = (maxDelay - minDelay) / 2;
    const time = remembered(this.timeModes, doppler, () => prolateModes(this.times, doppler));
    const frequency = remembered(this.frequencyModes, halfBand, () =>
      prolateModes(this.frequencies, halfBand),
    );
    const counts: number[] = [];
    let dimension = 0;
    for (const inTime of time.values) {
      let count = dimension === 0 ? 1 : 0;
      while (count < frequency.values.length && inTime * frequency.values[count] > noisePower) count++;
      if (count === 0) break;
      counts.push(count);
      dimension += count;
    }
    return { time, frequency, ramp: this.ramp(minDelay + halfBand), counts, dimension };
  }
}

/** Uᴴ·x, as I,Q pairs with j running fastest. `elements` says where the lattice's points lie in `values`. */
export function analyse(
  { time, frequency, ramp, counts, dimension }: Subspace,
  values: Float64Array,
  elements?: Int32Array,
): Float64Array {
  const width = ramp.length / 2;
  const coefficients = new Float64Array(2 * dimension);
  const line = new Float64Array(2 * width);
  for (let i = 0, out = 0; i < counts.length; i++) {
    const inTime = time.vectors[i];
    for (let q = 0; q < width; q++) {
      let re = 0;
      let im = 0;
      for (let m = 0, point = q; m < inTime.length; m++, point += width) {
        const at = 2 * (elements ? elements[point] : point);
        re += inTime[m] * values[at];
        im += inTime[m] * values[at + 1];
      }
      line[2 * q] = re * ramp[2 * q] + im * ramp[2 * q + 1];
      line[2 * q + 1] = im * ramp[2 * q] - re * ramp[2 * q + 1];
    }
    for (let j = 0; j < counts[i]; j++, out += 2) {
      const inFrequency = frequency.vectors[j];
      let re = 0;
      let im = 0;
      for (let q = 0; q < width; q++) {
        re += inFrequency[q] * line[2 * q];
        im += inFrequency[q] * line[2 * q + 1];
      }
      coefficients[out] = re;
      coefficients[out + 1] = im;
    }
  }
  return coefficients;
}

/** U·c */
export function synthesise(
  { time, frequency, ramp, counts }: Subspace,
  coefficients: Float64Array,
  values: Float64Array,
): void {
  const line = new Float64Array(ramp.length);
  values.fill(0, 0, ramp.length * time.vectors[0].length);
  for (let i = 0, first = 0; i < counts.length; first += 2 * counts[i++]) {
    for (let q = 0; 2 * q < ramp.length; q++) {
      let re = 0;
      let im = 0;
      for (let j = 0; j < counts[i]; j++) {
        re += frequency.vectors[j][q] * coefficients[first + 2 * j];
        im += frequency.vectors[j][q] * coefficients[first + 2 * j + 1];
      }
      line[2 * q] = re * ramp[2 * q] - im * ramp[2 * q + 1];
      line[2 * q + 1] = re * ramp[2 * q + 1] + im * ramp[2 * q];
    }
    const inTime = time.vectors[i];
    for (let m = 0, at = 0; m < inTime.length; m++) {
      for (let k = 0; k < line.length; k++) values[at++] += inTime[m] * line[k];
    }
  }
}
