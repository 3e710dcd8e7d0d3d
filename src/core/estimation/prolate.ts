import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dpsSequence } from '../basis/dps.ts';
import { TWO_PI } from '../math/units.ts';

/** An eigenvalue below this is rounding error. */
const NEGLIGIBLE = 1e-11;

/** Orthonormal eigenvectors of a correlation matrix, the largest eigenvalue first. */
export interface Modes {
  vectors: Float64Array[];
  values: number[];
}

/** The correlation of a process of unit power whose spectrum is flat over |ν| ≤ halfBand. */
export function flatCorrelation(halfBand: number, lag: number): number {
  const angle = TWO_PI * halfBand * lag;
  return angle === 0 ? 1 : Math.sin(angle) / angle;
}

function contiguousModes(length: number, halfBand: number): Modes {
  const modes: Modes = { vectors: [], values: [] };
  for (let order = 0; order < length; order++) {
    const vector = dpsSequence(length, halfBand, order);
    // One row of R·u = λ·u gives λ; the row of the largest element gives it best.
    const peak = vector.reduce((best, value, n) => (Math.abs(value) > Math.abs(vector[best]) ? n : best), 0);
    const value =
      vector.reduce((sum, u, n) => sum + u * flatCorrelation(halfBand, n - peak), 0) / vector[peak];
    if (value < NEGLIGIBLE) break;
    modes.vectors.push(vector);
    modes.values.push(value);
  }
  return modes;
}

/**
 * Generalised DPS sequences: the modes of `flatCorrelation` on rising whole positions, which may have gaps.
 * The eigenvalues add up to the number of positions. With B the DPS sequences of the whole span, scaled by
 * √λ and cut to the positions, the matrix is B·Bᵀ, so the small Bᵀ·B is all that must be decomposed.
 */
export function prolateModes(positions: Int32Array, halfBand: number): Modes {
  const span = positions[positions.length - 1] - positions[0] + 1;
  const whole = contiguousModes(span, halfBand);
  if (span === positions.length) return whole;

  const factor = new Matrix(
    whole.vectors.map((vector, i) =>
      Array.from(positions, (n) => Math.sqrt(whole.values[i]) * vector[n - positions[0]]),
    ),
  );
  const small = new EigenvalueDecomposition(factor.mmul(factor.transpose()), { assumeSymmetric: true });
  const scaled = small.eigenvectorMatrix.transpose().mmul(factor);
  const kept = small.realEigenvalues
    .map((value, row) => ({ value, row }))
    .filter(({ value }) => value >= NEGLIGIBLE)
    .sort((a, b) => b.value - a.value);
  return {
    vectors: kept.map(({ value, row }) => Float64Array.from(scaled.getRow(row), (u) => u / Math.sqrt(value))),
    values: kept.map(({ value }) => value),
  };
}
