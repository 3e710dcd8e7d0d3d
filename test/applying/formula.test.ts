import { expect, test } from 'vitest';
import { applyToFile } from '../../src/main/applying/apply.ts';
import { report } from '../basis/emulate.ts';
import {
  errorsDb,
  exactOutput,
  meanPower,
  randomPaths,
  toDb,
  toneSamples,
  tonesAcross,
} from '../basis/truth.ts';
import { python, testWith } from '../support/outside.ts';
import { pathsDocument, prepare, readPairs } from './files.ts';

const numpy = python('numpy');

const PATHS = [
  { delayNs: 0, dopplerHz: 2100 },
  { delayNs: 137.5, dopplerHz: -830, gainDb: -3, phaseDeg: 40 },
  { delayNs: 825, dopplerHz: 1333, gainDb: -1, phaseDeg: -100 },
  { delayNs: 1599, dopplerHz: -2100, gainDb: -2, phaseDeg: 170 },
];
const changed = (change) => PATHS.map((path) => ({ ...path, ...change(path) }));

test.each([
  ['without drift', PATHS, {}],
  ['with drift', PATHS, { drift: true }],
  ['at 23.04 MS/s', PATHS, { drift: true, radio: { sampleRateHz: 23.04e6 } }],
  ['over 20 MHz', PATHS, { drift: true, radio: { bandwidthHz: 20e6 } }],
  ['at 130 dB of loss in 16 bits', changed(() => ({ gainDb: -130 })), { emulator: { coefficientBits: 16 } }],
  ['over 300 km', changed(({ delayNs }) => ({ delayNs: delayNs + 1e6 })), { drift: true }],
  // 1.5 s, in which the first path drifts 4.5 µs below zero.
  [
    "with drift beyond the scenario's duration",
    PATHS,
    {
      drift: true,
      durationS: 0.01,
      radio: { carrierHz: 7e8, bandwidthHz: 2e5 },
      emulator: { regionUs: 500 },
    },
  ],
])('a file of tones %s is within −60 dB of the formula', async (name, paths, settings) => {
  const { carrierHz = 5.9e9, bandwidthHz = 10e6, sampleRateHz = 2 * bandwidthHz } = settings.radio ?? {};
  const samples = 600_001;
  const tones = tonesAcross(bandwidthHz);
  const { options } = prepare(pathsDocument(paths, settings), toneSamples(tones, sampleRateHz, 0, samples));
  const result = await applyToFile(options);
  expect(result).toMatchObject({
    sampleRateHz,
    samples,
    maxActivePaths: 4,
    maxDroppedPowerShare: 0,
    warnings: [],
  });
  const output = readPairs(options.output);
  expect(output.length).toBe(2 * samples);

  // The tones switch on at sample 0, which is not within the band.
  const settled = 2 * result.latencySamples + Math.ceil((paths[3].delayNs * sampleRateHz) / 1e9) + 2;
  const expected = exactOutput(paths, settings.drift, tones, { ...result, carrierHz }, 0, samples);
  const { mean } = errorsDb(output.subarray(2 * settled), expected.subarray(2 * settled));
  report(`apply ${name}`, { mean });
  expect(mean).toBeLessThan(-60);

  const regionSamples = Math.round(((settings.emulator?.regionUs ?? 256) * sampleRateHz) / 1e6);
  expect(result.regions).toBe(Math.ceil(samples / regionSamples));
  for (const place of [0, regionSamples - 1]) {
    const atPlace = (_, i) => i >= 2 * settled && (i >> 1) % regionSamples === place;
    expect(errorsDb(output.filter(atPlace), expected.filter(atPlace)).mean).toBeLessThan(-60);
  }
});

testWith(numpy)(
  'noise that fills the band is within −60 dB of the formula as NumPy evaluates it',
  async () => {
    const paths = randomPaths(10, 1600, 2100, 1);
    const { options } = prepare(pathsDocument(paths, { drift: true }), '');
    const signal = `
import numpy as np
rate, period, count = 20e6, 1024, 40_000
frequencies = np.arange(-period // 4, period // 4 + 1) * rate / period
spectrum = np.random.default_rng(1).normal(size=(len(frequencies), 2)) @ [1, 1j]
x = lambda t: np.exp(2j * np.pi * np.outer(t, frequencies)) @ spectrum
`;
    const write = `np.resize(x(np.arange(period) / rate), count).astype('<c8').tofile(input)\nprint(0)`;
    numpy.run(signal + write, options.input);
    const { latencySamples } = await applyToFile(options);
    const compare = `
n = np.union1d(np.arange(50, count, 61), np.add.outer(np.arange(5120, count, 5120), [-1, 0]))
t = n / rate
y = sum(
    10 ** (p['gainDb'] / 20) * np.exp(1j * (np.radians(p['phaseDeg']) + 2 * np.pi * p['dopplerHz'] * t))
    * x(t - input['latencySamples'] / rate - (p['delayNs'] / 1e9 - p['dopplerHz'] / 5.9e9 * t))
    for p in input['paths'])
print(np.sum(abs(np.fromfile(input['output'], '<c8')[n] - y) ** 2) / np.sum(abs(y) ** 2))`;
    const mean = toDb(numpy.run(signal + compare, { paths, latencySamples, output: options.output }));
    report('apply against NumPy', { mean });
    expect(mean).toBeLessThan(-60);
  },
);

test('an impulse comes out after exactly the latency and the delay', async () => {
  const input = new Float32Array(200);
  input[0] = 1;
  const { options } = prepare(pathsDocument([{ delayNs: 500, gainDb: -20, phaseDeg: 90 }]), input);
  const { latencySamples } = await applyToFile(options);
  const expected = new Float32Array(200);
  expected[2 * (latencySamples + 10) + 1] = 0.1;
  expect(errorsDb(readPairs(options.output), expected).mean).toBeLessThan(-90);
});

test('a dropped path is missing from the output, and is warned about', async () => {
  const document = pathsDocument([{}, { delayNs: 3000 }], { emulator: { maxDelayNs: 1600 } });
  const { options } = prepare(document, toneSamples(tonesAcross(10e6).slice(3, 4), 20e6, 0, 20_000));
  const result = await applyToFile(options);
  expect(result).toMatchObject({ maxActivePaths: 1, maxDroppedPowerShare: 0.5 });
  expect(result.warnings).toEqual([expect.stringMatching(/50 % .* dropped.* 1600 ns/)]);
  expect(meanPower(readPairs(options.output))).toBeCloseTo(1, 2);
});
