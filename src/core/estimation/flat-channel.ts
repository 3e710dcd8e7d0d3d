// The estimator for a single subcarrier: section 5.6 and appendix A.
import { inverse, Matrix } from 'ml-matrix';
import type { Random } from '../math/random.ts';
import { TWO_PI } from '../math/units.ts';
import { reconstructionBound } from './hypothesis-test.ts';
import { prolateModes } from './prolate.ts';
import { addTone, projectedEnergy } from './signals.ts';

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

export const pilotPositions = ({ symbols, pilotSpacing }: FlatFrame): Int32Array =>
  Int32Array.from({ length: Math.ceil(symbols / pilotSpacing) }, (_, k) => k * pilotSpacing);

/** Rayleigh fading of unit power with a flat spectrum over ± `doppler` cycles per symbol. */
export function drawFlatFading(doppler: number, random: Random, channel: Float64Array): void {
  channel.fill(0);
  for (let path = 0; path < PATHS; path++) {
    const amplitude = Math.sqrt(random.exponential(1 / PATHS));
    addTone(channel, amplitude, random.uniform(0, TWO_PI), doppler * random.uniform(-1, 1));
  }
}

/** The modes on the pilots that the dimension (A.3) keeps. */
function pilotBasis(frame: FlatFrame, doppler: number): Float64Array[] {
  const { vectors, values } = prolateModes(pilotPositions(frame), doppler);
  return vectors.filter((_, order) => order === 0 || values[order] > frame.noisePower);
}

/** One Doppler support: its test (A.5 to A.8) and its filter (A.10). */
export class FlatHypothesis {
  /** The filter's MSE on a channel that has just this support. */
  readonly wienerBound: number;
  private readonly basis: Float64Array[];
  /** With R = B·Bᵀ the filter is B·G, where G = (B_pᵀ·B_p + σ²·I)⁻¹·B_pᵀ. These are B's columns and G's rows. */
  private readonly modes: Float64Array[];
  private readonly gains: Float64Array[];

  constructor(
    private readonly frame: FlatFrame,
    doppler: number,
  ) {
    const { symbols, noisePower } = frame;
    this.basis = pilotBasis(frame, doppler);
    const { vectors, values } = prolateModes(pilotPositions({ ...frame, pilotSpacing: 1 }), doppler);
    this.modes = vectors.map((vector, order) => vector.map((u) => u * Math.sqrt(values[order])));
    const pilots = [...pilotPositions(frame)];
    const onPilots = new Matrix(this.modes.map((mode) => pilots.map((m) => mode[m])));
    const inverted = inverse(
      onPilots.mmul(onPilots.transpose()).add(Matrix.eye(values.length).mul(noisePower)),
    );
    this.gains = inverted
      .mmul(onPilots)
      .to2DArray()
      .map((row) => Float64Array.from(row));
    this.wienerBound =
      values.reduce((sum, value, i) => sum + value * noisePower * inverted.get(i, i), 0) / symbols;
  }

  /** z̄, for the observations on the pilots and their energy. */
  bound(observed: Float64Array, energy: number): number {
    const count = observed.length / 2;
    let residual = energy;
    for (const sequence of this.basis) residual -= projectedEnergy(sequence, observed);
    return reconstructionBound(residual / count, count, this.basis.length, this.frame.noisePower);
  }

  estimate(observed: Float64Array, channel: Float64Array): void {
    channel.fill(0);
    this.gains.forEach((gain, order) => {
      const mode = this.modes[order];
      for (let part = 0; part < 2; part++) {
        let coefficient = 0;
        for (let k = 0; k < gain.length; k++) coefficient += gain[k] * observed[2 * k + part];
        for (let m = 0; m < mode.length; m++) channel[2 * m + part] += coefficient * mode[m];
      }
    });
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
  const dimensions = shares.map((share) => pilotBasis(frame, share * maxDoppler).length);
  const dimMax = shares.filter((_, step) => dimensions[step] !== dimensions[step + 1]);
  return { dimensions, dimMax, dimMid: dimMax.map((share, i) => (share + (dimMax[i - 1] ?? 0)) / 2) };
}
