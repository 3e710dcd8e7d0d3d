import { expect, test } from 'vitest';
import { designOf } from '../../src/core/channel.ts';
import { checkScenario } from '../../src/core/scenario/check.ts';
import { ScenarioProblem } from '../../src/core/scenario/problem.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { pathsScenario } from './truth.ts';

/** 1.6 µs, and 400 km/h at 5.9 GHz. */
const REFERENCE = [{ dopplerHz: 2187 }, { delayNs: 1600 }];

const design = (paths, settings) => designOf(pathsScenario(paths, settings), 0);

test('the reference case has 40 taps, 6 dimensions and a stream of 60 Mbit/s', () => {
  const sizes = design(REFERENCE);
  expect(sizes).toMatchObject({ sampleRateHz: 20e6, regionSamples: 5120, taps: 40, dimensions: 6 });
  expect(sizes.latencySamples).toBe(3);
  expect(sizes.streamBitsPerS).toBeCloseTo(60e6, 0);
});

test('sizes follow the channel and the target', () => {
  expect(design([{ delayNs: 900 }])).toMatchObject({ taps: 8, dimensions: 2, maxCommonDelaySamples: 18 });
  const strict = design(REFERENCE, { emulator: { errorTargetDb: -80 } });
  expect(strict.taps).toBeGreaterThan(40);
  expect(strict.dimensions).toBeGreaterThan(6);
});

test.each([false, true])('a path that no window can hold does not widen it (drift: %s)', (drift) => {
  const paths = [{ dopplerHz: 100 }, { delayNs: 200_000 }, { dopplerHz: 500_000 }];
  expect(design(paths, { drift })).toMatchObject({ taps: 8, maxDopplerHz: 100 });
});

test('the latency makes room for a delay that drifts below zero', () => {
  // 2100 Hz at 5.9 GHz is 356 ns in a second, or 7.1 samples.
  const settings = { drift: true, durationS: 1 };
  expect(design([{ dopplerHz: 2100 }], settings).latencySamples).toBe(3 + 8);
  expect(design([{ dopplerHz: -2100 }], settings).latencySamples).toBe(3);
});

test.each([
  ['radio.sampleRateHz', { radio: { sampleRateHz: 10.2e6 } }],
  ['emulator.regionUs', { radio: { bandwidthHz: 1e5 }, emulator: { regionUs: 32 } }],
  ['emulator.regionUs', { drift: true, radio: { carrierHz: 1e8 }, durationS: 0.01 }],
  ['emulator.maxDelayNs', { emulator: { maxDelayNs: 60_000 } }],
  ['emulator.maxDopplerHz', { emulator: { maxDopplerHz: 40_000 } }],
  ['emulator.coefficientBits', { emulator: { coefficientBits: 16, errorTargetDb: -80 } }],
  ['emulator.errorTargetDb', { emulator: { maxDelayNs: 40_000, errorTargetDb: -90 } }],
  ['links', { drift: true, durationS: 100_000 }],
])('what cannot meet the target is refused at %s', (key, settings) => {
  const attempt = () => design(REFERENCE, settings);
  expect(attempt).toThrow(ScenarioProblem);
  expect(attempt).toThrow(expect.objectContaining({ path: key.split('.') }));
});

test.each([-40, -60, -76, -90])('the sample rate that a refusal suggests works at %i dB', (errorTargetDb) => {
  const at = (sampleRateHz) =>
    pathsScenario(REFERENCE, { radio: { sampleRateHz }, emulator: { errorTargetDb } });
  const [, suggested] = /use at least (\d+)/.exec(checkScenario(at(10e6)).message);
  expect(checkScenario(at(Number(suggested)))).toBeUndefined();
});

test('ids in messages cannot break the line or steer a terminal', () => {
  const id = 'a\n\u001b[2J\u009b\u2028\u202e';
  const vehicle = { id, waypoints: [[0, 0, 0]] };
  const links = [{ tx: { vehicle: `${id}?` }, rx: { position: [9, 9] }, channel: { model: 'geometric' } }];
  for (const vehicles of [[vehicle], [vehicle, vehicle]]) {
    const { message } = checkScenario(scenarioSchema.parse({ version: 1, scene: { vehicles }, links }));
    expect(message).toMatch(/^[ -~]+$/);
    expect(message).toContain('"a\\n\\u001b[2J');
  }
});
