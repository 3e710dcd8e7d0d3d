// Small operations on I,Q pairs that the estimators and their simulations share.
import type { Random } from '../math/random.ts';
import { TWO_PI } from '../math/units.ts';

/** Adds amplitude·exp(j(phase + 2π·frequency·n)) to pair n. */
export function addTone(pairs: Float64Array, amplitude: number, phaseRad: number, frequency: number): void {
  const stepCos = Math.cos(TWO_PI * frequency);
  const stepSin = Math.sin(TWO_PI * frequency);
  let re = amplitude * Math.cos(phaseRad);
  let im = amplitude * Math.sin(phaseRad);
  for (let at = 0; at < pairs.length; at += 2) {
    pairs[at] += re;
    pairs[at + 1] += im;
    const next = re * stepCos - im * stepSin;
    im = re * stepSin + im * stepCos;
    re = next;
  }
}

/** Adds white Gaussian noise of this power per pair. */
export function addNoise(pairs: Float64Array, power: number, random: Random): void {
  const deviation = Math.sqrt(power / 2);
  for (let i = 0; i < pairs.length; i++) pairs[i] += deviation * random.normal();
}

/** The mean of |a − b|² over all pairs, or over the listed ones. */
export function meanSquareError(a: Float64Array, b: Float64Array, elements?: Int32Array): number {
  const count = elements?.length ?? a.length / 2;
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const at = 2 * (elements ? elements[i] : i);
    const re = a[at] - b[at];
    const im = a[at + 1] - b[at + 1];
    sum += re * re + im * im;
  }
  return sum / count;
}
