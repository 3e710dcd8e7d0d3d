import { factorise, solve } from './cholesky.ts';
import { analyse, type SoftSymbols, type Subspace, synthesise } from './lattice.ts';

/**
 * The Wiener filter (5.7) for R = U·Σ·Uᴴ. By the matrix inversion lemma, with Δ = Λ + σ²·I,
 *
 *   ĝ = U·(Σ⁻¹ + Uᴴ·D̃ᴴ·Δ⁻¹·D̃·U)⁻¹·Uᴴ·D̃ᴴ·Δ⁻¹·y,
 *
 * so the only system is D × D, and it is real. The channel has unit power.
 */
export class WienerFilter {
  /** ĝ as I,Q pairs. */
  readonly channel: Float64Array;
  /** D̃ᴴ·Δ⁻¹·y, and the diagonal of D̃ᴴ·Δ⁻¹·D̃. */
  private readonly matched: Float64Array;
  private readonly weights: Float64Array;
  private system = new Float64Array(0);

  /** For lattices of up to `size` points. */
  constructor(size: number) {
    this.channel = new Float64Array(2 * size);
    this.matched = new Float64Array(2 * size);
    this.weights = new Float64Array(size);
  }

  /** The result is reused by the next call. */
  estimate(
    subspace: Subspace,
    received: Float64Array,
    { means, variances }: SoftSymbols,
    noisePower: number,
  ): Float64Array {
    const { matched, weights } = this;
    for (let point = 0, at = 0; point < variances.length; point++, at += 2) {
      const re = means[at] / (variances[point] + noisePower);
      const im = means[at + 1] / (variances[point] + noisePower);
      weights[point] = re * means[at] + im * means[at + 1];
      matched[at] = received[at] * re + received[at + 1] * im;
      matched[at + 1] = received[at + 1] * re - received[at] * im;
    }
    const { dimension } = subspace;
    this.buildSystem(subspace);
    factorise(this.system, dimension);
    const coefficients = analyse(subspace, matched);
    solve(this.system, dimension, coefficients, 0, 2);
    solve(this.system, dimension, coefficients, 1, 2);
    synthesise(subspace, coefficients, this.channel);
    return this.channel;
  }

  /** E|g − ĝ|² at each point, for the last estimate and its subspace: the diagonal of U·(the system)⁻¹·Uᴴ. */
  errorVariances({ time, frequency, counts, dimension }: Subspace, variances: Float64Array): void {
    const inverse = new Float64Array(dimension * dimension);
    for (let row = 0; row < dimension; row++) {
      inverse[row * dimension + row] = 1;
      solve(this.system, dimension, inverse, row * dimension, 1);
    }
    const [modes] = counts;
    const width = frequency.vectors[0].length;
    const block = new Float64Array(modes * modes);
    for (let m = 0; m < time.vectors[0].length; m++) {
      block.fill(0);
      for (let i = 0, at = 0; i < counts.length; i++) {
        for (let j = 0; j < counts[i]; j++) {
          for (let k = 0; k < counts.length; k++) {
            const scale = time.vectors[i][m] * time.vectors[k][m];
            for (let l = 0; l < counts[k]; l++) block[j * modes + l] += scale * inverse[at++];
          }
        }
      }
      const row = variances.subarray(m * width, (m + 1) * width).fill(0);
      for (let j = 0; j < modes; j++) {
        for (let l = 0; l <= j; l++) {
          const scale = (l === j ? 1 : 2) * block[j * modes + l];
          const [first, second] = [frequency.vectors[j], frequency.vectors[l]];
          for (let q = 0; q < width; q++) row[q] += scale * first[q] * second[q];
        }
      }
    }
  }

  /** U is a product of modes, so each symbol's subcarriers are summed once, and not for each pair of modes in time. */
  private buildSystem(subspace: Subspace): void {
    const { time, frequency, counts, dimension } = subspace;
    if (this.system.length < dimension * dimension) this.system = new Float64Array(dimension * dimension);
    const system = this.system.fill(0, 0, dimension * dimension);
    const [modes] = counts;
    const block = new Float64Array(modes * modes);
    const weighted = new Float64Array(frequency.vectors[0].length);
    for (let m = 0; m < time.vectors[0].length; m++) {
      const weights = this.weights.subarray(m * weighted.length, (m + 1) * weighted.length);
      if (!weights.some((weight) => weight > 0)) continue;
      for (let j = 0; j < modes; j++) {
        const first = frequency.vectors[j];
        for (let q = 0; q < weighted.length; q++) weighted[q] = weights[q] * first[q];
        for (let l = 0; l <= j; l++) {
          const second = frequency.vectors[l];
          let sum = 0;
          for (let q = 0; q < weighted.length; q++) sum += weighted[q] * second[q];
          block[j * modes + l] = block[l * modes + j] = sum;
        }
      }
      for (let i = 0, row = 0; i < counts.length; i++) {
        for (let j = 0; j < counts[i]; j++, row++) {
          for (let k = 0, at = row * dimension; k <= i; k++) {
            const scale = time.vectors[i][m] * time.vectors[k][m];
            for (let l = 0; l < counts[k]; l++) system[at++] += scale * block[j * modes + l];
          }
        }
      }
    }
    for (let i = 0, row = 0; i < counts.length; i++) {
      for (let j = 0; j < counts[i]; j++, row++)
        system[row * (dimension + 1)] += 1 / (time.values[i] * frequency.values[j]);
    }
  }
}
