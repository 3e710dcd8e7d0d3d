const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const SERIES_REACH = 3;

export const logNormalDensity = (z: number): number => -0.5 * z * z - LOG_ROOT_TWO_PI;

/** Mills' ratio Q(z)/φ(z) for z ≥ 3, by Laplace's continued fraction. */
function millsRatio(z: number): number {
  let tail = z;
  for (let k = Math.ceil(4 + 220 / (z * z)); k > 0; k--) tail = z + k / tail;
  return 1 / tail;
}

/** ln Φ(z), which stays accurate far into the lower tail. */
export function logNormalCdf(z: number): number {
  if (z > 9) return 0;
  if (z < -SERIES_REACH) return logNormalDensity(z) + Math.log(millsRatio(-z));
  const density = Math.exp(logNormalDensity(z));
  if (z > SERIES_REACH) return Math.log1p(-density * millsRatio(z));
  // Φ(z) = ½ + φ(z)·(z + z³/3 + z⁵/15 + …)
  let sum = z;
  for (let term = z, k = 3; Math.abs(term) > 1e-14; k += 2) sum += term *= (z * z) / k;
  return Math.log(0.5 + density * sum);
}
