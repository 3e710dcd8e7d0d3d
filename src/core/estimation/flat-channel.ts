// The estimator for a single subcarrier: section 5.6 and appendix A.
import { inverse, Matrix } from 'ml-matrix';
import type { Random } from '../math/random.ts';
import { TWO_PI } from '../math/units.ts';
import { reconstructionBound } from './hypothesis-test.ts';
import { type Modes, prolateModes } from './prolate.ts';
import { addTone } from './signals.ts';

/** A_th: the Doppler range is searched for changes of dimension in this many steps. */
export const FINE_STEPS = 400;
const PATHS = 40;

export interface FlatFrame {
  /** M */
  symbols: number;
  /** Δt */
  pilotSpacing: number;
  noisePower: number;
}

const pilotPositions = ({ symbols, pilotSpacing }: FlatFrame): Int32Array =>
  Int32Array.from({ length: Math.ceil(symbols / pilotSpacing) }, (_, k) => k * pilotSpacing);

/** Rayleigh fading of unit power with a flat spectrum over ± `doppler` cycles per symbol. */
export function drawFlatFading(doppler: number, random: Random, channel: Float64Array): void {
  channel.fill(0);
  for (let path = 0; path < PATHS; path++) {
    const amplitude = Math.sqrt(random.exponential(1 / PATHS));
    addTone(channel, amplitude, random.uniform(0, TWO_PI), doppler * random.uniform(-1, 1));
  }
}

/** The modes that the dimension (A.3) keeps. */
const dominant = ({ vectors, values }: Modes, noisePower: number): Float64Array[] =>
  vectors.filter((_, order) => order === 0 || values[order] > noisePower);

function dot(sequence: Float64Array, values: ArrayLike<number>, first = 0, stride = 1): number {
  let sum = 0;
  for (let n = 0; n < sequence.length; n++) sum += sequence[n] * values[first + stride * n];
  return sum;
}

/**
 * The observations w on the pilots, in the modes of the largest support. Those few span every smaller
 * support too, so each of thousands of hypotheses works on a short vector and not on the whole frame.
 */
export class FlatObservation {
  readonly pilots: Int32Array;
  readonly coordinates: Float64Array;
  energy = 0;
  private readonly axes: Float64Array[];

  constructor(
    readonly frame: FlatFrame,
    maxDoppler: number,
  ) {
    this.pilots = pilotPositions(frame);
    this.axes = prolateModes(this.pilots, maxDoppler).vectors;
    this.coordinates = new Float64Array(2 * this.axes.length);
  }

  /** `observed` has an I,Q pair for each pilot. */
  read(observed: Float64Array): void {
    this.energy = dot(observed, observed);
    for (let i = 0; i < this.coordinates.length; i++)
      this.coordinates[i] = dot(this.axes[i >> 1], observed, i & 1, 2);
  }

  /** Real sequences on the pilots in the same coordinates, one after the other. */
  express(sequences: readonly ArrayLike<number>[]): Float64Array {
    return Float64Array.from(sequences.flatMap((sequence) => this.axes.map((axis) => dot(axis, sequence))));
  }
}

/** One Doppler support, up to the observation's largest: its test (A.5 to A.8) and its filter (A.10). */
export class FlatHypothesis {
  /** The filter's MSE on a channel that has just this support. */
  readonly wienerBound: number;
  private readonly dimension: number;
  private readonly basis: Float64Array;
  /** With R = B·Bᵀ the filter is B·G, where G = (B_pᵀ·B_p + σ²·I)⁻¹·B_pᵀ. These are B's columns and G's rows. */
  private readonly modes: Float64Array[];
  private readonly gains: Float64Array;

  constructor(
    private readonly observation: FlatObservation,
    doppler: number,
  ) {
    const { frame, pilots } = observation;
    const { symbols, noisePower } = frame;
    const whole = prolateModes(pilotPositions({ ...frame, pilotSpacing: 1 }), doppler);
    const basis = dominant(pilots.length === symbols ? whole : prolateModes(pilots, doppler), noisePower);
    this.dimension = basis.length;
    this.basis = observation.express(basis);
    const { vectors, values } = whole;
    this.modes = vectors.map((vector, order) => vector.map((u) => u * Math.sqrt(values[order])));
    const onPilots = new Matrix(this.modes.map((mode) => Array.from(pilots, (m) => mode[m])));
    const inverted = inverse(
      onPilots.mmul(onPilots.transpose()).add(Matrix.eye(values.length).mul(noisePower)),
    );
    this.gains = observation.express(inverted.mmul(onPilots).to2DArray());
    this.wienerBound =
      values.reduce((sum, value, i) => sum + value * noisePower * inverted.get(i, i), 0) / symbols;
  }

  /** z̄ for what the observation last read. */
  bound(): number {
    const { basis, dimension } = this;
    const { coordinates, energy, pilots, frame } = this.observation;
    let residual = energy;
    for (let at = 0; at < basis.length;) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < coordinates.length; i += 2, at++) {
        re += basis[at] * coordinates[i];
        im += basis[at] * coordinates[i + 1];
      }
      residual -= re * re + im * im;
    }
    return reconstructionBound(residual / pilots.length, pilots.length, dimension, frame.noisePower);
  }

  estimate(channel: Float64Array): void {
    const { gains } = this;
    const { coordinates } = this.observation;
    channel.fill(0);
    let at = 0;
    for (const mode of this.modes) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < coordinates.length; i += 2, at++) {
        re += gains[at] * coordinates[i];
        im += gains[at] * coordinates[i + 1];
      }
      for (let m = 0; m < mode.length; m++) {
        channel[2 * m] += re * mode[m];
        channel[2 * m + 1] += im * mode[m];
      }
    }
  }
}

export interface DimensionSteps {
  /** D for each of the fine steps. */
  dimensions: number[];
  /** As shares of the Doppler range: the largest support of each dimension, and the middle of each one's range. */
  dimMax: number[];
  dimMid: number[];
}

/** The setups "Dim. max" and "Dim. mid" of section 5.6.3. */
export function dimensionSteps(frame: FlatFrame, maxDoppler: number): DimensionSteps {
  const shares = Array.from({ length: FINE_STEPS }, (_, step) => (step + 1) / FINE_STEPS);
  const dimensions = shares.map(
    (share) => dominant(prolateModes(pilotPositions(frame), share * maxDoppler), frame.noisePower).length,
  );
  const dimMax = shares.filter((_, step) => dimensions[step] !== dimensions[step + 1]);
  return { dimensions, dimMax, dimMid: dimMax.map((share, i) => (share + (dimMax[i - 1] ?? 0)) / 2) };
}
