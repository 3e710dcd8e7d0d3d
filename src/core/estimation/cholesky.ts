// ml-matrix has these too, but copies the matrix and checks every access; here they run for each frame.

/** Replaces the lower triangle of a positive definite matrix, stored in rows, by L of A = L·Lᵀ. */
export function factorise(matrix: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column];
      for (let k = 0, a = row * size, b = column * size; k < column; k++)
        rest -= matrix[a + k] * matrix[b + k];
      matrix[row * size + column] = column === row ? Math.sqrt(rest) : rest / matrix[column * size + column];
    }
  }
}

/** Solves L·Lᵀ·x = b in place, for the b that lies `stride` apart in `values` from `first` on. */
export function solve(
  factor: Float64Array,
  size: number,
  values: Float64Array,
  first: number,
  stride: number,
): void {
  for (let row = 0; row < size; row++) {
    let rest = values[first + stride * row];
    for (let k = 0; k < row; k++) rest -= factor[row * size + k] * values[first + stride * k];
    values[first + stride * row] = rest / factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    const value = (values[first + stride * row] /= factor[row * size + row]);
    for (let k = 0; k < row; k++) values[first + stride * k] -= factor[row * size + k] * value;
  }
}
