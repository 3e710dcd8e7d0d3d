import { TWO_PI } from '../math/units.ts';

/** Multiplies I,Q pairs in place by gain·exp(j2π·cyclesPerSample·n). */
export function rotate(pairs: Float32Array, cyclesPerSample: number, gain = 1): Float32Array {
  const cos = Math.cos(TWO_PI * cyclesPerSample);
  const sin = Math.sin(TWO_PI * cyclesPerSample);
  let re = gain;
  let im = 0;
  for (let n = 0; n < pairs.length; n += 2) {
    const i = pairs[n];
    pairs[n] = re * i - im * pairs[n + 1];
    pairs[n + 1] = im * i + re * pairs[n + 1];
    const next = re * cos - im * sin;
    im = re * sin + im * cos;
    re = next;
  }
  return pairs;
}

export function tone(samples: number, cyclesPerSample: number, amplitude: number): Float32Array {
  const pairs = new Float32Array(2 * samples);
  for (let n = 0; n < pairs.length; n += 2) pairs[n] = 1;
  return rotate(pairs, cyclesPerSample, amplitude);
}
