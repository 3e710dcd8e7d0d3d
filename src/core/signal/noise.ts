import type { Random } from '../math/random.ts';
import { dbToPower, THERMAL_NOISE_DBM_PER_HZ } from '../math/units.ts';

/** Adds white Gaussian noise of density k·290 K·F to I,Q pairs in √mW. */
export function addThermalNoise(
  pairs: Float32Array,
  sampleRateHz: number,
  noiseFigureDb: number,
  random: Random,
): void {
  const deviation = Math.sqrt((dbToPower(THERMAL_NOISE_DBM_PER_HZ + noiseFigureDb) * sampleRateHz) / 2);
  if (deviation === 0) return;
  for (let i = 0; i < pairs.length; i++) pairs[i] += deviation * random.normal();
}
