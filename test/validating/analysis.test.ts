import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { PathSet } from '../../src/core/propagation/path-set.ts';
import { spreadsOf } from '../../src/core/sounding/comparison.ts';
import { DirectSum } from '../../src/core/sounding/direct-sum.ts';
import { Multitone } from '../../src/core/sounding/multitone.ts';
import { PathScattering } from '../../src/core/sounding/placements.ts';
import { ScatteringEstimator } from '../../src/core/sounding/scattering.ts';
import { profileErrors } from '../../src/core/sounding/statistics.ts';
import { python, testWith } from '../support/outside.ts';
import { relativeError } from './support.ts';

const scipy = python('scipy');
const GRID = {
  ...{ sampleRateHz: 20e6, periodSamples: 256, tones: 128, firstTone: -64, toneSpacingHz: 78_125 },
  ...{ windowPeriods: 6, snapshotSamples: 2047, stretchSnapshots: 64 },
};

function randomPaths(count, seed) {
  const [paths, random] = [new PathSet(count), new Random(seed)];
  paths.baseDelayNs = random.uniform(0, 1e5);
  for (let i = 0; i < count; i++) {
    paths.add(
      i,
      random.uniform(),
      random.uniform(0, 7),
      i % 3 ? random.uniform(0, 1600) : 0,
      random.uniform(-2000, 2000),
    );
  }
  return paths;
}

/** The plain sum that the kernel is held to. */
function responseAt({ count, gains, baseDelayNs, excessDelaysNs, dopplersHz }, timeS, grid = GRID) {
  const response = new Float64Array(2 * grid.tones);
  for (let q = 0; q < grid.tones; q++) {
    for (let i = 0; i < count; i++) {
      const cycles =
        dopplersHz[i] * timeS -
        ((grid.firstTone + q) * grid.toneSpacingHz * (baseDelayNs + excessDelaysNs[i])) / 1e9;
      const [cos, sin] = [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
      response[2 * q] += gains[2 * i] * cos - gains[2 * i + 1] * sin;
      response[2 * q + 1] += gains[2 * i] * sin + gains[2 * i + 1] * cos;
    }
  }
  return response;
}

const stretchOf = (paths) =>
  Float64Array.from(
    Array.from({ length: 64 }, (_, m) => [...responseAt(paths, ((m - 31.5) * 2047) / 20e6)]).flat(),
  );
const errorDb = (a, b) =>
  20 * Math.log10(Math.hypot(...a.map((value, i) => value - b[i])) / Math.hypot(...b));

test('the direct sum is the plain one', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 16, max: 200 }),
    fc.nat(),
    (count, tones, seed) => {
      const [paths, grid] = [randomPaths(count, seed), { ...GRID, tones, firstTone: -(tones >> 1) }];
      const response = new Float64Array(2 * tones);
      new DirectSum(grid, paths).write(response);
      expect(errorDb(response, responseAt(paths, 0, grid))).toBeLessThan(-180);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a snapshot recovers a moving channel to −110 dB, from a signal of low crest', () => {
  const [multitone, dopplerHz, delay, at] = [new Multitone(GRID, 0), 2000, 9, 5003];
  const { pairs } = multitone.samples(4000 - delay, 2000);
  expect(Math.max(...pairs.map((_, i) => (i % 2 ? 0 : pairs[i] ** 2 + pairs[i + 1] ** 2)))).toBeLessThan(2);
  const heard = pairs.map((_, i) => {
    const [re, im, angle] = [
      pairs[i & ~1],
      pairs[i | 1],
      (2 * Math.PI * dopplerHz * (4000 + (i >> 1))) / 20e6,
    ];
    return i % 2 ? re * Math.sin(angle) + im * Math.cos(angle) : re * Math.cos(angle) - im * Math.sin(angle);
  });
  const [path, response] = [new PathSet(1), new Float64Array(256)];
  path.add(0, 1, 0, 50 * delay, dopplerHz);
  multitone.snapshot({ start: 4000, pairs: heard }, at, response);
  expect(errorDb(response, responseAt(path, at / 20e6))).toBeLessThan(-110);
});

testWith(scipy)('the scattering function and its errors are those of SciPy', () => {
  const estimator = new ScatteringEstimator(GRID);
  const stretches = [1, 2].map((seed) => stretchOf(randomPaths(5, seed)));
  const [a, b] = stretches.map((stretch) => estimator.estimate(stretch));
  const expected = scipy.run(
    `
import numpy as np
from scipy.signal.windows import dpss
def lsf(pairs):
    g = np.array(pairs).view(complex).reshape(64, 128)
    return np.mean([abs(np.fft.fft(np.fft.ifft(g * np.outer(u, v), axis=1), axis=0)) ** 2
                    for u in dpss(64, 3, 3) for v in dpss(128, 3, 3)], axis=0).T * 128 / 64
a, b = map(lsf, input)
error = lambda x, y: np.mean(abs(x / x.max() - y / y.max()))
print(json.dumps({'lsf': b.ravel().tolist(), 'errors': [error(a.mean(k), b.mean(k)) for k in (1, 0)]}))`,
    stretches.map((stretch) => [...stretch]),
  );
  expect(errorDb(estimator.scattering, expected.lsf)).toBeLessThan(-120);
  ['delay', 'doppler'].forEach((kind, i) =>
    expect(profileErrors([a[kind]], [b[kind]])[0]).toBeCloseTo(expected.errors[i], 6),
  );
});

test("the placements' short cut gives the estimator's spreads", () => {
  const estimator = new ScatteringEstimator(GRID);
  const shortCut = new PathScattering(estimator);
  for (const seed of [1, 2, 3]) {
    const paths = randomPaths(20, seed);
    const [quick, full] = [shortCut.profilesOf(paths), estimator.estimate(stretchOf(paths))].map((profiles) =>
      spreadsOf(estimator, profiles, paths.baseDelayNs, 0),
    );
    for (const key of ['delayNs', 'dopplerHz'])
      expect(relativeError(quick[key], full[key])).toBeLessThan(0.01);
  }
});
