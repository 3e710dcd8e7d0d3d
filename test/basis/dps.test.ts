import { expect, test } from 'vitest';
import { dpsEigenvalue, dpsProjection, dpsSequence } from '../../src/core/basis/dps.ts';
import { python, testWith } from '../support/outside.ts';

const scipy = python('scipy');

/** [length, length × half bandwidth, orders]. The first is the reference design. */
const CASES = [
  [5120, 0.56, 8],
  [5898, 0.54, 7],
  [5120, 0.000256, 3],
  [33, 1.5, 8],
  [128, 4, 12],
  [1001, 8, 32],
];

const dot = (a, b) => a.reduce((sum, value, m) => sum + value * b[m], 0);

testWith(scipy)('sequences, their signs and their eigenvalues agree with SciPy', () => {
  const references = scipy.run(
    `
from scipy.signal.windows import dpss
print(json.dumps([[part.tolist() for part in dpss(*case, norm=2, return_ratios=True)] for case in input]))`,
    CASES,
  );
  CASES.forEach(([length, product, orders], i) => {
    const [sequences, eigenvalues] = references[i];
    for (let order = 0; order < orders; order++) {
      const difference = dpsSequence(length, product / length, order).map((u, m) => u - sequences[order][m]);
      const label = `length ${length}, NW ${product}, order ${order}`;
      expect(Math.sqrt(dot(difference, difference)), label).toBeLessThan(1e-8);
      // SciPy's eigenvalues end in rounding noise near 1e-15.
      const error = Math.abs(dpsEigenvalue(length, product / length, order) - eigenvalues[order]);
      expect(error, label).toBeLessThan(1e-6 * Math.abs(eigenvalues[order]) + 1e-14);
    }
  });
});

test.each([32, 5120, 131_072])('sequences of %i samples are orthonormal', (length) => {
  const sequences = [0, 1, 2, 3, 4, 5].map((order) => dpsSequence(length, 0.56 / length, order));
  sequences.forEach((a, i) => sequences.forEach((b, k) => expect(dot(a, b)).toBeCloseTo(i === k ? 1 : 0, 6)));
});

test("a tone's projection is real on an even sequence and imaginary on an odd one", () => {
  const frequency = -0.004;
  for (let order = 0; order < 4; order++) {
    const sequence = dpsSequence(200, 0.005, order);
    const phases = sequence.map((_, m) => 2 * Math.PI * frequency * (m - 99.5));
    const parts = [dot(sequence, phases.map(Math.cos)), dot(sequence, phases.map(Math.sin))];
    expect(dpsProjection(sequence, order, frequency)).toBeCloseTo(parts[order % 2], 10);
    expect(parts[1 - (order % 2)]).toBeCloseTo(0, 9);
  }
});

test('an order or a band that does not exist is refused', () => {
  expect(() => dpsSequence(8, 0.1, 8)).toThrow(RangeError);
  expect(() => dpsSequence(8, 0.5, 0)).toThrow(RangeError);
});
