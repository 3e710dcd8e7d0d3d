/** Student's t at 97.5 % for 1 to 5 degrees of freedom. */
const FEW_DEGREES = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706];
const Z = 1.959963984540054;

/** Student's t at 97.5 %. From 6 degrees of freedom on, the Cornish–Fisher series is within 0.002. */
export function studentT95(degrees: number): number {
  const terms = [
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
  ];
  return FEW_DEGREES[degrees - 1] ?? terms.reduce((t, term, i) => t + term / degrees ** (i + 1), Z);
}

/** NaN without values. */
export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The unbiased estimate. NaN for one value. */
export function varianceOf(values: readonly number[]): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** A mean, and half the width of its 95 % interval, t·s/√n. Either is NaN where values are too few. */
export function meanWithInterval(values: readonly number[]): { mean: number; half: number } {
  const n = values.length;
  return { mean: meanOf(values), half: n > 1 ? studentT95(n - 1) * Math.sqrt(varianceOf(values) / n) : NaN };
}
