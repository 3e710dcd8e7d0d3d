import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emulator, report } from './emulate.ts';
import { errorsDb, exactOutput, meanPower, pathsScenario, toDb, tonesAcross } from './truth.ts';

const TONES = tonesAcross(10e6);

/** One tone through one path at a time, so that no error hides in an average. */
function worstErrorsDb({ dopplerHz = 2187, gainDb = 0, drift = true, radio = {}, emulator: settings = {} }) {
  const worst = { mean: -Infinity, peak: -Infinity };
  const sampleNs = 1e9 / (radio.sampleRateHz ?? 20e6);
  for (const [delayNs, dopplerShare] of [
    [0, 1],
    [0.5 * sampleNs, -1],
    [1.27 * sampleNs, 0.71],
    [1600 - 0.5 * sampleNs, 1],
    [1600, -0.3],
  ]) {
    // The first path only pins the delay window's start.
    const paths = [{ gainDb: -250 }, { delayNs, dopplerHz: dopplerShare * dopplerHz, gainDb, phaseDeg: 40 }];
    const windows = { maxDelayNs: drift ? undefined : 1600, maxDopplerHz: dopplerHz, ...settings };
    const link = emulator(pathsScenario(paths, { drift, radio, emulator: windows, durationS: 0.001 }));
    for (const tone of tonesAcross(link.design.bandwidthHz)) {
      const { mean, peak } = link.errors(1, [tone]);
      worst.mean = Math.max(worst.mean, mean);
      worst.peak = Math.max(worst.peak, peak);
    }
  }
  return worst;
}

test.each([
  ['the reference design', { drift: false }],
  ['drift', {}],
  ['drift at 550 Hz, where delays are held', { dopplerHz: 550 }],
  ['drift at 20 kHz', { dopplerHz: 20_000 }],
  ['drift at a carrier of 700 MHz', { radio: { carrierHz: 700e6 } }],
  ['130 dB of loss', { gainDb: -130 }],
  ['130 dB of loss in 16 bits', { gainDb: -130, emulator: { coefficientBits: 16 } }],
  ['23.04 MS/s', { radio: { sampleRateHz: 23.04e6 } }],
  ['20 MHz at 23.04 MS/s', { radio: { bandwidthHz: 20e6, sampleRateHz: 23.04e6 } }],
  ['1.4 MHz at 1.92 MS/s', { radio: { bandwidthHz: 1.4e6, sampleRateHz: 1.92e6 } }],
  ['a target of −40 dB', { emulator: { errorTargetDb: -40 } }],
  ['a target of −76 dB at 12.1 MS/s', { radio: { sampleRateHz: 12.1e6 }, emulator: { errorTargetDb: -76 } }],
  ['a target of −80 dB', { emulator: { errorTargetDb: -80 } }],
])('%s: every tone meets the target, at every sample of a region', (name, settings) => {
  const worst = worstErrorsDb(settings);
  report(name, worst);
  expect(worst.peak).toBeLessThan(settings.emulator?.errorTargetDb ?? -60);
});

test('random sets of paths are within −60 dB at any time', () => {
  const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);
  const path = fc.record({
    delayNs: between(0, 1600),
    dopplerHz: between(-2100, 2100),
    gainDb: between(-30, 0),
    phaseDeg: between(-180, 180),
  });
  const cases = fc.record({
    paths: fc.array(path, { minLength: 1, maxLength: 24 }),
    drift: fc.boolean(),
    sampleRateHz: fc.constantFrom(20e6, 23.04e6),
    coefficientBits: fc.constantFrom(16, 32),
    region: fc.nat(39_000),
  });
  let mean = -Infinity;
  fc.assert(
    fc.property(cases, ({ paths, drift, sampleRateHz, coefficientBits, region }) => {
      const settings = { drift, radio: { sampleRateHz }, emulator: { coefficientBits } };
      const errors = emulator(pathsScenario(paths, settings)).errors(region, TONES);
      mean = Math.max(mean, errors.mean);
      expect(errors.mean).toBeLessThan(-60);
    }),
    { numRuns: 60 },
  );
  report('random paths', { mean });
});

test('a minute of drift: paths cross, and one ends far below zero', () => {
  const paths = [
    { delayNs: 1500, dopplerHz: 2100 },
    { delayNs: 10, dopplerHz: -2100, gainDb: -3 },
  ];
  const link = emulator(pathsScenario(paths, { drift: true, durationS: 60 }));
  for (const region of [0, 8176, 8177, 100_000, 234_374]) {
    expect(link.errors(region, TONES).mean).toBeLessThan(-60);
    expect(link.channel.projector.droppedPaths).toBe(0);
  }
});

describe('a path outside a window', () => {
  const inside = [
    { delayNs: 500, dopplerHz: -1000 },
    { delayNs: 2100, dopplerHz: 1000 },
  ];

  test.each([
    [{ delayNs: 2101 }],
    [{ delayNs: 2.5e6 }],
    [{ delayNs: 600, dopplerHz: 1001 }],
    [{ delayNs: 0, dopplerHz: -1001 }],
    // One turn a region, which would alias to no shift at all.
    [{ delayNs: 600, dopplerHz: 3906.25 }],
    [{ delayNs: 600, dopplerHz: -1e6 }],
  ])('is dropped and reported: %o', (outside) => {
    const windows = { maxDelayNs: 1600, maxDopplerHz: 1000 };
    const link = emulator(pathsScenario([{ ...outside, gainDb: toDb(6) }, ...inside], { emulator: windows }));
    expect(link.errors(5, TONES, inside).mean).toBeLessThan(-60);
    expect(link.channel.projector).toMatchObject({ activePaths: 2, droppedPaths: 1 });
    expect(link.channel.projector.droppedPowerShare).toBeCloseTo(0.75, 5);
  });

  test('leaves silence if it is the only one', () => {
    const link = emulator(pathsScenario([{ dopplerHz: 900 }], { emulator: { maxDopplerHz: 100 } }));
    expect(meanPower(link.output(3, TONES))).toBe(0);
    expect(link.channel.projector.droppedPowerShare).toBe(1);
  });
});

test.each([0, 12, 25])("the Hann option droops 3.8 dB at 802.11p's outer subcarrier (%i ns)", (delayNs) => {
  const paths = [{ delayNs }];
  const link = emulator(pathsScenario(paths, { emulator: { filter: 'hann' } }));
  const tone = (frequencyHz) => [{ frequencyHz, phaseRad: 0 }];
  const outerHz = (26 * 10e6) / 64;
  expect(toDb(meanPower(link.output(0, tone(0))))).toBeCloseTo(0, 1);
  expect(toDb(meanPower(link.output(0, tone(outerHz))))).toBeCloseTo(-3.8, 1);

  const drooped = [{ delayNs, gainDb: 40 * Math.log10(Math.cos((Math.PI * outerHz) / 20e6)) }];
  const expected = exactOutput(drooped, false, tone(outerHz), link.design, 0, 5120);
  expect(errorsDb(link.output(0, tone(outerHz)), expected).mean).toBeLessThan(-45);
});
