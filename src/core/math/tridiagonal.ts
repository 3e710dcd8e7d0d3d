/** A real symmetric tridiagonal matrix. `offDiagonal[i]` joins rows i − 1 and i; its first entry is 0. */
export interface Tridiagonal {
  diagonal: Float64Array;
  offDiagonal: Float64Array;
}

const INVERSE_ITERATIONS = 4;

/** The pivots of T − shift·I. As many are negative as T has eigenvalues below the shift (Sturm). */
function factor({ diagonal, offDiagonal }: Tridiagonal, shift: number, pivots: Float64Array): number {
  let negative = 0;
  let pivot = 1;
  for (let i = 0; i < diagonal.length; i++) {
    pivot = diagonal[i] - shift - (offDiagonal[i] * offDiagonal[i]) / pivot || Number.EPSILON;
    pivots[i] = pivot;
    if (pivot < 0) negative++;
  }
  return negative;
}

/** The unit eigenvector of the eigenvalue that has `rank` larger ones, by bisection and inverse iteration. */
export function eigenvectorFromTop(matrix: Tridiagonal, rank: number): Float64Array {
  const { diagonal, offDiagonal } = matrix;
  const size = diagonal.length;
  const pivots = new Float64Array(size);
  const bound = diagonal.reduce(
    (most, value, i) => Math.max(most, Math.abs(value) + offDiagonal[i] + (offDiagonal[i + 1] ?? 0)),
    1,
  );
  let low = -bound;
  let high = bound;
  while (high - low > 1e-14 * bound) {
    const middle = (low + high) / 2;
    if (factor(matrix, middle, pivots) < size - rank) low = middle;
    else high = middle;
  }
  // Slightly off the eigenvalue: an odd eigenvector's zero would otherwise make a pivot vanish.
  factor(matrix, high + 1e-13 * bound, pivots);

  const vector = Float64Array.from({ length: size }, (_, i) => Math.exp((-20 * i) / size) + Math.sin(i * i));
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    for (let i = 1; i < size; i++) vector[i] -= (offDiagonal[i] / pivots[i - 1]) * vector[i - 1];
    vector[size - 1] /= pivots[size - 1];
    for (let i = size - 2; i >= 0; i--) {
      vector[i] = (vector[i] - offDiagonal[i + 1] * vector[i + 1]) / pivots[i];
    }
    const norm = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
    for (let i = 0; i < size; i++) vector[i] /= norm;
  }
  return vector;
}
