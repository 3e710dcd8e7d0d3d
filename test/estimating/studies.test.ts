import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/input-error.ts';
import { Random } from '../../src/core/math/random.ts';
import { runStudy } from '../../src/main/estimating/run-study.ts';
import { Tally } from '../../src/main/estimating/tally.ts';
import { scenarioFile } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';

const folder = scratchFolder();
const run = (name, options) => runStudy(name, options, { threads: 1 });
const figure = ({ figures }, wanted) => figures.find(({ key }) => key === wanted).value;
const curves = ({ plots }, wanted = plots[0].id) =>
  Object.fromEntries(
    plots
      .find(({ id }) => id === wanted)
      .curves.map(({ name, points }) => [name, points.map(({ value }) => value)]),
  );
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

describe('the published findings', () => {
  test('the test halves the error without Doppler spread, and no estimator beats the Wiener bound', async () => {
    const result = await run('doppler', { frames: 200, points: 3, snrDb: [0], subframes: [1] });
    expect(figure(result, 'gainDbAt1Subframes0Db')).toBeCloseTo(3, 0);
    const mse = curves(result);
    mse['Wiener bound'].forEach((bound, point) => {
      expect(mse['Least squares'][point]).toBeCloseTo(0, 0);
      expect(mse['Known support'][point]).toBeGreaterThan(bound);
      expect(mse['Adaptive subspace'][point]).toBeLessThan(mse['Largest subspace'][point] + 0.5);
    });
  });

  test.each(['projection', 'wiener'])(
    'with the %s estimator it gains over 4 dB at a small delay',
    async (estimator) => {
      const result = await run('delay', { frames: 100, points: 3, snrDb: [10], subframes: [2], estimator });
      expect(figure(result, 'gainDbAt2Subframes10Db')).toBeGreaterThan(4);
    },
  );

  test('about 10 uniform hypotheses are best, and the 5 of "Dim. mid" gain about 4 dB', async () => {
    const result = await run('hypotheses', { frames: 4000, maxHypotheses: 30 });
    expect(Math.abs(figure(result, 'optimumCount') - 10)).toBeLessThanOrEqual(2);
    expect(figure(result, 'dimMidCount')).toBe(5);
    expect(figure(result, 'lowDopplerGainDb')).toBeCloseTo(4, 0);
    const mse = curves(result, 'mseByCount');
    expect(mse['Dim. mid'][0]).toBeLessThan(mse['Dim. max'][0]);
  });

  test('soft symbols lower the PER, which lies between those of perfect knowledge and least squares', async () => {
    const result = await run('iterations', { frames: 60, speedsKmh: [200], snrDb: 10, iterations: 3 });
    const per = curves(result);
    for (const name of ['Adaptive subspace', 'Largest subspace']) {
      expect(per[name][2]).toBeLessThan(0.8 * per[name][0]);
      expect(per[name][2]).toBeGreaterThanOrEqual(per['Perfect knowledge'][0]);
      expect(per[name][0]).toBeLessThan(per['Least squares'][0]);
    }
    expect(per['Adaptive subspace'][0]).toBeLessThan(per['Largest subspace'][0]);
  });
});

describe('on a scenario', () => {
  const withPaths = (paths) =>
    scenarioFile(folder, {
      startS: 5,
      durationS: 1,
      links: [{ id: 'a', channel: { model: 'paths', paths } }],
    });

  test('the chosen support follows the true one', async () => {
    const scenario = withPaths([
      { delayNs: 7000, dopplerHz: 100 },
      { delayNs: 8800, dopplerHz: -280, gainDb: -3 },
    ]);
    const result = await run('scenario', { scenario, frames: 21, snrDb: 20 });
    const [doppler, delay] = [curves(result, 'dopplerSupport'), curves(result, 'delaySupport')];
    expect([median(doppler.True), median(delay.True)].map(Math.round)).toEqual([280, 1800]);
    expect(Math.abs(median(doppler.Chosen) - 280)).toBeLessThan(150);
    expect(Math.abs(median(delay.Chosen) - 1800)).toBeLessThan(600);
    expect(result.plots[0].curves[0].points.map(({ x }) => x).filter((_, i) => i % 20 === 0)).toEqual([
      5, 5.998,
    ]);
    expect([figure(result, 'adaptivePer'), result.warnings]).toEqual([0, []]);
  });

  test('a channel beyond the hypotheses, or beyond the pilots, is reported', async () => {
    const scenario = withPaths([{}, { delayNs: 6000, dopplerHz: 1500 }]);
    const { warnings } = await run('scenario', { scenario, frames: 2, maxDopplerHz: 1200 });
    expect(warnings).toEqual([
      expect.stringContaining('only up to 1000 Hz'),
      expect.stringContaining('in 2 of 2 frames the true Doppler support'),
      expect.stringContaining('in 2 of 2 frames the true delay support'),
    ]);
  });

  test('an unknown link is refused with those that exist', async () => {
    await expect(run('scenario', { scenario: withPaths([{}]), link: 'b' })).rejects.toThrow(
      'no link "b" (links: "a")',
    );
  });
});

describe('running', () => {
  test.each([
    ['doppler', { frames: 60, points: 3, snrDb: [5], subframes: [1] }],
    ['iterations', { frames: 8, speedsKmh: [0, 300], snrDb: 9, iterations: 2, subframes: 1 }],
    ['hypotheses', { frames: 350, maxHypotheses: 6, bins: 4 }],
    ['scenario', { scenario: 'crossing', frames: 16, iterations: 2 }],
  ])(
    '%s gives the same plain JSON on 1 and 2 threads, and other numbers for another seed',
    async (name, options) => {
      const progress = [];
      const many = await runStudy(name, options, { threads: 2, onProgress: (step) => progress.push(step) });
      expect(JSON.parse(JSON.stringify(await run(name, options)))).toEqual(many);
      expect((await run(name, { ...options, seed: 2 })).plots).not.toEqual(many.plots);
      const done = progress.map(({ framesDone }) => framesDone);
      expect(done).toEqual(done.toSorted((a, b) => a - b));
      expect([done[0], done.at(-1)]).toEqual([0, progress[0].frames]);
    },
  );

  test("a study of a million frames ends with the signal's reason", async () => {
    const controller = new AbortController();
    const onProgress = ({ framesDone }) => framesDone > 0 && controller.abort(new Error('enough'));
    await expect(
      runStudy('delay', { frames: 1e6 }, { signal: controller.signal, onProgress, threads: 2 }),
    ).rejects.toThrow('enough');
  });

  test.each([
    ['doppler', { resourceBlocks: 5 }, /^resourceBlocks: /],
    ['delay', { frame: 10 }, /"frame"/],
    ['speed', {}, /no study "speed"/],
  ])('%s refuses %o', async (name, options, message) => {
    const error = await run(name, options).catch((cause) => cause);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('confidence intervals', () => {
  test('those of a level and of a paired gain cover the truth 95 times in 100', () => {
    const random = new Random('coverage');
    const covered = [0, 0];
    for (let trial = 0; trial < 1000; trial++) {
      const tally = new Tally();
      for (let frame = 0; frame < 200; frame++) {
        const better = random.exponential(1);
        const baseline = better + random.exponential(1);
        tally.add('baseline', baseline);
        tally.add('better', better);
        tally.addPair('baseline', baseline, 'better', better);
      }
      [tally.levelDb('baseline'), tally.gainDb('baseline', 'better')].forEach(({ low, high }, i) => {
        if (low < 3.0103 && 3.0103 < high) covered[i]++;
      });
    }
    for (const count of covered) expect(Math.abs(count - 950)).toBeLessThan(25);
  });

  test("that of a rate is Wilson's", () => {
    const tally = new Tally();
    for (let frame = 0; frame < 100; frame++) tally.add('lost', Number(frame < 10));
    expect(tally.rate('lost')).toEqual({
      value: 0.1,
      low: expect.closeTo(0.0552, 4),
      high: expect.closeTo(0.1744, 4),
    });
  });
});
