import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { python, testWith } from '../support/outside.ts';

const scipy = python('scipy');
const COUNT = 100_000;

const draw = (random, next, count = COUNT) => Array.from({ length: count }, () => next(random));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const normals = (...keys) => draw(new Random(...keys), (random) => random.normal());

/** Four standard errors of a mean of unit-variance values. */
const BOUND = 4 / Math.sqrt(COUNT);

test('the same keys give the same stream, and any other keys another', () => {
  const start = (keys) => draw(new Random(...keys), (random) => random.uint32(), 4).join();
  const keys = [[], [0], [1], [-1], [2 ** 32], [2 ** 53 - 1], [1, 2], [2, 1], ['1'], ['ab'], ['a', 'b']];
  expect(keys.map(start)).toEqual(keys.map(start));
  expect(new Set(keys.map(start)).size).toBe(keys.length);
});

testWith(scipy)("each distribution passes SciPy's Kolmogorov-Smirnov test", () => {
  const samples = [
    ['uniform', [-3, 8], draw(new Random(1), (random) => random.uniform(-3, 5))],
    ['expon', [0, 7], draw(new Random(2), (random) => random.exponential(7))],
    ['norm', [0, 1], normals(3)],
    // Scatterers each take a few draws from a stream of their own.
    ['uniform', [0, 1], Array.from({ length: COUNT }, (_, i) => new Random(1, 'wall', i).uniform())],
  ];
  const script = `
from scipy.stats import kstest
print(json.dumps([kstest(values, law, args).pvalue for law, args, values in input]))`;
  expect(Math.min(...scipy.run(script, samples))).toBeGreaterThan(0.001);
});

test('normal draws have the moments of a Gaussian', () => {
  const values = normals(4);
  const moment = (order) => mean(values.map((value) => value ** order));
  expect(Math.abs(moment(1))).toBeLessThan(BOUND);
  expect(Math.abs(moment(2) - 1)).toBeLessThan(Math.sqrt(2) * BOUND);
  expect(Math.abs(moment(4) - 3)).toBeLessThan(Math.sqrt(96) * BOUND);
});

test('draws are uncorrelated within a stream and between neighbouring streams', () => {
  const values = normals(5, 'noise');
  const shifted = [1, 2, 3, 64].map((lag) => [...values.slice(lag), ...values.slice(0, lag)]);
  for (const other of [...shifted, normals(6, 'noise'), normals(5, 'noise', 0)]) {
    expect(Math.abs(mean(values.map((value, i) => value * other[i])))).toBeLessThan(BOUND);
  }
});

test('every bit is set half of the time', () => {
  const words = draw(new Random(7), (random) => random.uint32());
  for (let bit = 0; bit < 32; bit++) {
    expect(Math.abs(mean(words.map((word) => 2 * ((word >>> bit) & 1) - 1)))).toBeLessThan(BOUND);
  }
});
