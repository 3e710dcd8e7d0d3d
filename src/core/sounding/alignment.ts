// How a sounder finds the time and the delay of a radio, from a known channel.
import { TWO_PI } from '../math/units.ts';
import type { SoundingGrid } from './grid.ts';
import type { SystemResponse } from './multitone.ts';

export const meanPower = (pairs: Float32Array | Float64Array): number => {
  let sum = 0;
  for (let i = 0; i < pairs.length; i++) sum += pairs[i] * pairs[i];
  return (2 * sum) / pairs.length;
};

/** Where a steady tone sets in: the first sample at half of the amplitude that it has in the end. */
export function onsetOf(pairs: Float32Array, settledSamples: number): number {
  const threshold = meanPower(pairs.subarray(-2 * settledSamples)) / 4;
  let [onset, sum, least] = [0, 0, 0];
  // The lowest point of the running sum, so that one peak of noise does not count.
  for (let i = 0; i < pairs.length / 2; i++) {
    sum += pairs[2 * i] ** 2 + pairs[2 * i + 1] ** 2 - threshold;
    if (sum < least) [least, onset] = [sum, i + 1];
  }
  return onset;
}

/** The whole samples by which `sent` lags in `heard`, from the peak of their correlation. */
export function lagOf(sent: Float32Array, heard: Float32Array): number {
  let [lag, peak] = [0, 0];
  for (let at = 0; at + sent.length <= heard.length; at += 2) {
    let [re, im] = [0, 0];
    for (let i = 0; i < sent.length; i += 2) {
      re += heard[at + i] * sent[i] + heard[at + i + 1] * sent[i + 1];
      im += heard[at + i + 1] * sent[i] - heard[at + i] * sent[i + 1];
    }
    if (re * re + im * im > peak) [peak, lag] = [re * re + im * im, at / 2];
  }
  return lag;
}

/** The least-squares line through the phases of a response that is delayed by less than a sample. */
export function fitDelay(
  response: Float64Array,
  { tones, firstTone, periodSamples }: SoundingGrid,
): SystemResponse {
  let [re, im] = [0, 0];
  for (let q = 0; q < tones; q++) [re, im] = [re + response[2 * q], im + response[2 * q + 1]];
  const middle = (tones - 1) / 2;
  let [mean, moment] = [0, 0];
  for (let q = 0; q < tones; q++) {
    const [x, y] = response.subarray(2 * q);
    const phaseRad = Math.atan2(y * re - x * im, x * re + y * im);
    mean += phaseRad / tones;
    moment += phaseRad * (q - middle);
  }
  const slope = (12 * moment) / (tones ** 3 - tones);
  return {
    delaySamples: (-slope * periodSamples) / TWO_PI,
    phaseRad: Math.atan2(im, re) + mean - slope * (firstTone + middle),
  };
}
