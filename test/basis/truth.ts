// The formula that the emulator approximates, in closed form for a sum of tones. It shares no code with it.
import { Random } from '../../src/core/math/random.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';

export const toDb = (power) => 10 * Math.log10(power);

export const pathsScenario = (paths, { drift = false, ...rest } = {}) =>
  scenarioSchema.parse({ version: 1, ...rest, links: [{ channel: { model: 'paths', drift, paths } }] });

/** Equal tones from one edge of the band to the other. */
export function tonesAcross(bandwidthHz, count = 9) {
  const random = new Random('tones');
  return Array.from({ length: count }, (_, i) => ({
    frequencyHz: bandwidthHz * (i / (count - 1) - 0.5),
    phaseRad: random.uniform(0, 2 * Math.PI),
  }));
}

function addTone(pairs, amplitude, phaseRad, cyclesPerSample) {
  const [stepRe, stepIm] = [Math.cos(2 * Math.PI * cyclesPerSample), Math.sin(2 * Math.PI * cyclesPerSample)];
  let [re, im] = [amplitude * Math.cos(phaseRad), amplitude * Math.sin(phaseRad)];
  for (let i = 0; i < pairs.length; i += 2) {
    pairs[i] += re;
    pairs[i + 1] += im;
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
  }
}

/**
 * Σ gain·exp(j(phase + 2π·doppler·t))·x(t − t0 − τ(t)) for `count` samples from `start`. Each path turns
 * each tone into another tone; drift scales its frequency by 1 + doppler / carrier.
 */
export function exactOutput(paths, drift, tones, { sampleRateHz, carrierHz, latencySamples }, start, count) {
  const pairs = new Float64Array(2 * count);
  for (const { delayNs = 0, dopplerHz = 0, gainDb = 0, phaseDeg = 0 } of paths) {
    for (const { frequencyHz, phaseRad } of tones) {
      const shiftedHz = frequencyHz + dopplerHz + (drift ? (frequencyHz * dopplerHz) / carrierHz : 0);
      const lateS = latencySamples / sampleRateHz + delayNs / 1e9;
      const cycles = (shiftedHz * start) / sampleRateHz - frequencyHz * lateS + phaseDeg / 360;
      addTone(pairs, 10 ** (gainDb / 20), phaseRad + 2 * Math.PI * (cycles % 1), shiftedHz / sampleRateHz);
    }
  }
  return pairs;
}

export const toneSamples = (tones, sampleRateHz, start, count) =>
  Float32Array.from(exactOutput([{}], false, tones, { sampleRateHz, latencySamples: 0 }, start, count));

export const meanPower = (pairs) => (2 * pairs.reduce((sum, value) => sum + value * value, 0)) / pairs.length;

/** The mean and the largest error power of a sample, in dB against `power`. */
export function errorsDb(actual, expected, power = meanPower(expected)) {
  let sum = 0;
  let peak = 0;
  for (let i = 0; i < expected.length; i += 2) {
    const error = (actual[i] - expected[i]) ** 2 + (actual[i + 1] - expected[i + 1]) ** 2;
    sum += error;
    peak = Math.max(peak, error);
  }
  return { mean: toDb((2 * sum) / expected.length / power), peak: toDb(peak / power) };
}

export function noise(length, ...keys) {
  const random = new Random(...keys);
  return Float32Array.from({ length }, () => random.normal());
}

export function randomPaths(count, maxDelayNs, maxDopplerHz, seed) {
  const random = new Random('paths', seed);
  return Array.from({ length: count }, () => ({
    delayNs: random.uniform(0, maxDelayNs),
    dopplerHz: random.uniform(-maxDopplerHz, maxDopplerHz),
    gainDb: random.uniform(-20, 0),
    phaseDeg: random.uniform(-180, 180),
  }));
}
