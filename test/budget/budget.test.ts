import { expect, test } from 'vitest';
import { budgetInputSchema } from '../../src/api/budget.ts';
import { frequencyBias, heldDopplerError, timeBias, worstTimeBias } from '../../src/core/budget/terms.ts';
import { powerToDb } from '../../src/core/math/units.ts';
import { planScenario } from '../../src/main/engine/plan.ts';
import { bundledScenarioNames, loadScenario } from '../../src/main/files/scenarios.ts';
import { budgetOf } from '../../src/main/validating/budget.ts';
import { validate } from '../../src/main/validating/validate.ts';
import { loadedOf } from '../validating/support.ts';

const budget = (input) => budgetOf(budgetInputSchema.parse(input));
const tenth = (value) => Number(value.toFixed(1));
const hzOf = (mps, carrierHz) => (mps * carrierHz) / 299_792_458;

test("the dissertation's design", () => {
  const result = budget({ carrierHz: 5.7e9 });
  expect(result).toMatchObject({
    taps: 40,
    timeDimensions: 6,
    frequencyDimensions: 47,
    streamBitsPerS: 60e6,
    meetsTarget: true,
  });
  expect([result.rateReduction, result.workReduction].map(tenth)).toEqual([426.7, 266.6]);
  const { timeBasis, frequency, heldDoppler, narrowband } = result.publishedDb;
  expect([timeBasis, frequency, heldDoppler, narrowband].map(tenth)).toEqual([-98.2, -72.6, -89.1, -50.5]);

  const doppler = result.maxDopplerHz / 20e6;
  expect([4, 5].map((size) => tenth(powerToDb(timeBias(5120, doppler, size))))).toEqual([-53.9, -75.2]);
  expect(
    [4, 5, 6].map((size) => Math.round(powerToDb(worstTimeBias(5120, doppler, size).firstSample))),
  ).toEqual([-35, -54, -76]);
  expect(
    [frequencyBias(128, 32 / 128, 38), frequencyBias(128, 40 / 128, 46)].map(powerToDb).map(tenth),
  ).toEqual([-64.2, -63.5]);
  // As printed, without the factor ½.
  expect(tenth(powerToDb(heldDopplerError(2 * hzOf(20, 5.7e9), 256e-6)))).toBe(-83.1);
});

/** The budget's worst path: at half a sample of delay, with the largest Doppler shift and change of it. */
function worstPath({ input, maxDopplerHz, sampleRateHz }, durationS) {
  const { carrierHz, bandwidthHz, accelerationMps2, regionUs, errorTargetDb, maxDelayNs } = input;
  const lastHz = maxDopplerHz - hzOf(accelerationMps2, carrierHz) * durationS;
  const delayNs = 10.5e9 / sampleRateHz;
  const driftNs = ((maxDopplerHz + lastHz) / 2 / carrierHz) * durationS * 1e9;
  const points = [
    [0, delayNs, -80, maxDopplerHz],
    [durationS, delayNs - driftNs, -80, lastHz],
  ];
  const [radio, emulator] = [
    { carrierHz, bandwidthHz, sampleRateHz },
    { regionUs, errorTargetDb, maxDelayNs },
  ];
  return loadedOf({ model: 'tracks', tracks: [{ points }] }, { radio, emulator });
}

test.each([
  ['20 MHz', { bandwidthHz: 20e6 }],
  ['28 GHz', { carrierHz: 28e9 }],
  [
    '28 GHz, 100 MHz at 122.88 MS/s',
    { carrierHz: 28e9, bandwidthHz: 100e6, sampleRateHz: 122.88e6, speedKmh: 120, maxDelayNs: 400 },
  ],
  [
    '700 MHz, 1.4 MHz at 1.92 MS/s',
    { carrierHz: 700e6, bandwidthHz: 1.4e6, sampleRateHz: 1.92e6, maxDelayNs: 5000 },
  ],
  ['a target of −40 dB', { errorTargetDb: -40 }],
  ['a target of −80 dB', { errorTargetDb: -80 }],
  ['regions of 2 ms at 200 m/s²', { regionUs: 2048, accelerationMps2: 200, speedKmh: 200 }],
])('the prediction for %s is at most 3 dB under the measured error', async (name, input) => {
  const predicted = budget(input);
  const { nmseDb, passed } = await validate(
    worstPath(predicted, Math.max(0.02, 2e5 / predicted.sampleRateHz)),
    {},
  );
  if (process.env.FADEBENCH_FIGURES) console.log(name, tenth(predicted.predictedErrorDb), tenth(nmseDb));
  expect(predicted.predictedErrorDb - nmseDb).toBeGreaterThan(-3);
  expect(predicted.predictedErrorDb - nmseDb).toBeLessThan(6);
  expect(passed).toBe(predicted.meetsTarget);
});

test('a scenario that cannot meet its target is told what to change, and the advice works', async () => {
  const channel = {
    model: 'tracks',
    tracks: [
      {
        points: [
          [0, 100, -80, -2000],
          [0.02, 100, -80, 2000],
        ],
      },
    ],
  };
  const { warnings } = planScenario(loadedOf(channel).scenario);
  const regionUs = Number(/can miss its error target.*set regionUs to (\d+) or less/.exec(warnings[0])[1]);
  expect((await validate(loadedOf(channel), {})).passed).toBe(false);
  expect(await validate(loadedOf(channel, { emulator: { regionUs } }), {})).toMatchObject({
    passed: true,
    warnings: [],
  });
});

test.each([
  [{ filter: 'hann' }, 'set filter to flat'],
  [{ maxDelayNs: 1000 }, 'widen maxDelayNs'],
])('so is one with %o', (emulator, advice) => {
  const { scenario } = loadedOf({ model: 'tdl', profile: 'eva' }, { emulator });
  expect(planScenario(scenario).warnings).toEqual([expect.stringContaining(advice)]);
});

test('no bundled scenario is', async () => {
  for (const name of bundledScenarioNames())
    expect(planScenario((await loadScenario(name)).scenario).warnings, name).toEqual([]);
});

test('a design that does not exist names the key', () => {
  expect(() => budget({ speedKmh: 9000 })).toThrow(/^speedKmh: .*shorten regionUs/);
  expect(() => budget({ sampleRateHz: 10e6 })).toThrow(/^sampleRateHz: .*use at least/);
});
