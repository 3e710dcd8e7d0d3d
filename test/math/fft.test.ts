import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fft } from '../../src/core/math/fft.ts';
import { Random } from '../../src/core/math/random.ts';

function noise(size, seed) {
  const random = new Random(seed);
  return Float64Array.from({ length: 2 * size }, () => random.normal());
}

const largestDifference = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

test.each([1, 2, 4, 64, 512])('a transform of %i points equals the defining sum', (size) => {
  const values = noise(size, 1);
  const expected = new Float64Array(2 * size);
  for (let k = 0; k < size; k++) {
    for (let n = 0; n < size; n++) {
      const angle = (-2 * Math.PI * k * n) / size;
      expected[2 * k] += values[2 * n] * Math.cos(angle) - values[2 * n + 1] * Math.sin(angle);
      expected[2 * k + 1] += values[2 * n] * Math.sin(angle) + values[2 * n + 1] * Math.cos(angle);
    }
  }
  new Fft(size).forward(values);
  expect(largestDifference(values, expected)).toBeLessThan(1e-9);
});

test('the inverse undoes the transform', () => {
  fc.assert(
    fc.property(fc.nat(10), fc.nat(), (bits, seed) => {
      const fft = new Fft(2 ** bits);
      const values = noise(fft.size, seed);
      fft.forward(values);
      fft.inverse(values);
      expect(largestDifference(values, noise(fft.size, seed))).toBeLessThan(1e-12);
    }),
  );
});

test('wrong sizes are refused', () => {
  for (const size of [0, 0.5, 48, NaN]) expect(() => new Fft(size)).toThrow(/power of two/);
  expect(() => new Fft(8).forward(new Float64Array(8))).toThrow(/expected 8/);
});
