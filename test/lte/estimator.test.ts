import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CONSTELLATIONS } from '../../src/core/dot11p/constellation.ts';
import { FlatHypothesis, FlatObservation } from '../../src/core/estimation/flat-channel.ts';
import { GrayAxis } from '../../src/core/estimation/gray-axis.ts';
import { reconstructionBound } from '../../src/core/estimation/hypothesis-test.ts';
import { Lattice } from '../../src/core/estimation/lattice.ts';
import { prolateModes } from '../../src/core/estimation/prolate.ts';
import { addNoise, meanSquareError } from '../../src/core/estimation/signals.ts';
import { WienerFilter } from '../../src/core/estimation/wiener-filter.ts';
import { wienerBound } from '../../src/core/lte/rayleigh.ts';
import { ResourceGrid } from '../../src/core/lte/resource-grid.ts';
import { Random } from '../../src/core/math/random.ts';
import { python, testWith } from '../support/outside.ts';

const scipy = python('scipy');
const normals = (length, random) => new Float64Array(length).map(() => random.normal());
const largestGap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

/** The I levels of TS 36.211, tables 7.1.2-1 to 7.1.4-1, by bits 0, 2 and 4 of a symbol. Q has the same by bits 1, 3 and 5. */
const LEVELS = { 1: [1, -1], 2: [1, 3, -1, -3], 3: [3, 1, 5, 7, -3, -1, -5, -7] };
const ENERGIES = { 1: 2, 2: 10, 3: 42 };

function alphabet(axisBits) {
  return Array.from({ length: 4 ** axisBits }, (_, index) => {
    const bits = [...index.toString(2).padStart(2 * axisBits, '0')].map(Number);
    const level = (part) => LEVELS[axisBits][parseInt(bits.filter((_, k) => k % 2 === part).join(''), 2)];
    return { bits, point: [0, 1].map((part) => level(part) / Math.sqrt(ENERGIES[axisBits])) };
  });
}

describe.each([1, 2, 3])('QAM with %d bits on an axis', (axisBits) => {
  const axis = new GrayAxis(axisBits, 2);
  const symbols = alphabet(axisBits);
  const real = (most) => fc.double({ min: -most, max: most, noNaN: true });

  test('maps as the standard does, and as 802.11p does with the bits inverted', () => {
    for (const { bits, point } of symbols) {
      expect(
        largestGap(
          [0, 1].map((part) => axis.level(Uint8Array.from(bits), part, 2)),
          point,
        ),
      ).toBeLessThan(1e-15);
    }
    CONSTELLATIONS[2 * axisBits].levels.forEach((level, group) => {
      const inverted = Uint8Array.from(group.toString(2).padStart(axisBits, '0'), (bit) => 1 - bit);
      expect(axis.level(inverted, 0, 1)).toBeCloseTo(level, 12);
    });
  });

  test('the soft symbol and its variance equal the sums over the alphabet (5.9, 5.10)', () => {
    const length = 2 * axisBits;
    fc.assert(
      fc.property(
        fc.array(fc.oneof(real(6), real(2000)), { minLength: length, maxLength: length }),
        (values) => {
          const soft = Float32Array.from(values);
          const chance = (bits) =>
            bits.reduce((all, bit, k) => (all * (1 + (1 - 2 * bit) * Math.tanh(soft[k] / 2))) / 2, 1);
          const mean = (of) => symbols.reduce((sum, { bits, point }) => sum + chance(bits) * of(point), 0);
          const [re, im] = [mean(([i]) => i), mean(([, q]) => q)];
          const means = new Float64Array(2);
          const variance = axis.soften(soft, 0, 2, means, 0) + axis.soften(soft, 1, 2, means, 1);
          expect(
            largestGap([...means, variance], [re, im, mean(([i, q]) => i * i + q * q) - re * re - im * im]),
          ).toBeLessThan(1e-12);
        },
      ),
    );
  });

  test('the soft values equal a max-log search of the alphabet', () => {
    fc.assert(
      fc.property(real(2), real(2), real(2), real(2), (yRe, yIm, gRe, gIm) => {
        const distance = ([i, q]) => (yRe - gRe * i + gIm * q) ** 2 + (yIm - gRe * q - gIm * i) ** 2;
        const nearest = (k, bit) =>
          Math.min(...symbols.filter(({ bits }) => bits[k] === bit).map(({ point }) => distance(point)));
        const soft = new Float32Array(2 * axisBits);
        axis.demap(yRe * gRe + yIm * gIm, gRe ** 2 + gIm ** 2, soft, 0, 2);
        axis.demap(yIm * gRe - yRe * gIm, gRe ** 2 + gIm ** 2, soft, 1, 2);
        expect(
          largestGap(
            soft,
            soft.map((_, k) => nearest(k, 1) - nearest(k, 0)),
          ),
        ).toBeLessThan(1e-5);
      }),
    );
  });
});

test('generalised DPS sequences are orthonormal, and add up to the correlation on any positions', () => {
  const positions = fc.uniqueArray(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 16 });
  fc.assert(
    fc.property(positions, fc.double({ min: 0, max: 0.3, noNaN: true }), (unsorted, halfBand) => {
      const places = Int32Array.from(unsorted).sort();
      const { vectors, values } = prolateModes(places, halfBand);
      places.forEach((a, k) => {
        const rebuilt = Array.from(places, (_, l) =>
          values.reduce((sum, value, i) => sum + value * vectors[i][k] * vectors[i][l], 0),
        );
        const sinc = Array.from(places, (b) => 2 * Math.PI * halfBand * (a - b)).map((x) =>
          x === 0 ? 1 : Math.sin(x) / x,
        );
        expect(largestGap(rebuilt, sinc)).toBeLessThan(1e-9);
      });
      const strong = vectors.filter((_, i) => values[i] > 1e-5);
      strong.forEach((u, i) => {
        const products = strong.map((v) => u.reduce((sum, value, n) => sum + value * v[n], 0));
        expect(
          largestGap(
            products,
            strong.map((_, j) => Number(i === j)),
          ),
        ).toBeLessThan(1e-8);
      });
    }),
    { numRuns: 40 },
  );
});

test('the dimension is the minimum of (5.24)', () => {
  const { lattice } = new ResourceGrid(6, 2);
  for (const noisePower of [1e4, 1, 0.1, 0.001]) {
    const { time, frequency, dimension } = lattice.subspace(
      { doppler: 0.05, minDelay: 0, maxDelay: 0.07 },
      noisePower,
    );
    const values = time.values.flatMap((a) => frequency.values.map((b) => a * b)).sort((a, b) => b - a);
    const costs = values.map(
      (_, i) => values.slice(i + 1).reduce((sum, value) => sum + value, 0) + (i + 1) * noisePower,
    );
    expect(dimension).toBe(1 + costs.indexOf(Math.min(...costs)));
  }
});

testWith(scipy)(
  'at full rank the reduced-rank filter equals (5.7) solved directly, and so does its error',
  () => {
    const lattice = new Lattice(
      Int32Array.from(Array(14).keys()),
      Int32Array.from(Array(24).keys(), (q) => q - (q < 12 ? 12 : 11)),
    );
    const random = new Random('filter');
    const received = normals(2 * lattice.size, random);
    const symbols = {
      means: normals(2 * lattice.size, random),
      variances: new Float64Array(lattice.size).map(() => random.uniform()),
    };
    symbols.means.fill(0, 48, 144);
    const support = { doppler: 0.0688, minDelay: -0.01, maxDelay: 0.0703 };
    const direct = scipy.run(
      `import numpy as np
y, d = (np.array(input[key]).view(complex) for key in ('received', 'means'))
t, f = (np.subtract.outer(input[key], input[key]) for key in ('times', 'frequencies'))
R = np.kron(np.sinc(2 * 0.0688 * t), np.sinc(0.0803 * f) * np.exp(-1j * np.pi * 0.0603 * f)); D = np.diag(d)
G = R @ D.conj().T @ np.linalg.inv(D @ R @ D.conj().T + np.diag(np.array(input['variances']) + 0.05))
print(json.dumps([(G @ y).view(float).tolist(), np.diag(R - G @ D @ R).real.tolist()]))`,
      {
        received: [...received],
        means: [...symbols.means],
        variances: [...symbols.variances],
        times: [...lattice.times],
        frequencies: [...lattice.frequencies],
      },
    );
    const filter = new WienerFilter(lattice.size);
    const subspace = lattice.subspace(support, 0);
    expect(largestGap(filter.estimate(subspace, received, symbols, 0.05), direct[0])).toBeLessThan(1e-8);
    const errors = new Float64Array(lattice.size);
    filter.errorVariances(subspace, errors);
    expect(largestGap(errors, direct[1])).toBeLessThan(1e-9);
  },
);

testWith(scipy)('the flat estimator equals (A.3) to (A.10) computed directly', () => {
  const observed = normals(28, new Random('flat'));
  const [estimate, dataError, dimension, mse] = scipy.run(
    `import numpy as np
w = np.array(input).view(complex); R = np.sinc(2 * 0.02 * np.subtract.outer(np.arange(42), np.arange(42)))
G = R[:, ::3] @ np.linalg.inv(R[::3, ::3] + 0.1 * np.eye(14))
values, U = np.linalg.eigh(R[::3, ::3]); U = U[:, values > 0.1]
print(json.dumps([(G @ w).view(float).tolist(), np.mean(abs(w - U @ U.T @ w) ** 2), U.shape[1], np.trace(R - G @ R[::3]) / 42]))`,
    [...observed],
  );
  const observation = new FlatObservation({ symbols: 42, pilotSpacing: 3, noisePower: 0.1 }, 0.0344);
  const hypothesis = new FlatHypothesis(observation, 0.02);
  observation.read(observed);
  const ours = new Float64Array(84);
  hypothesis.estimate(ours);
  expect(largestGap(ours, estimate)).toBeLessThan(1e-5);
  expect(hypothesis.bound()).toBeCloseTo(reconstructionBound(dataError, 14, dimension, 0.1), 5);
  expect(hypothesis.wienerBound).toBeCloseTo(mse, 8);
});

testWith(scipy)("the Wiener bound on the pilots equals the one from SciPy's Bessel function", () => {
  const grid = new ResourceGrid(6, 2);
  const expected = scipy.run(
    `import numpy as np
from scipy.special import j0
t, f = (np.subtract.outer(x, x) for x in np.array(input).T); p = np.exp(-np.linspace(0, 5, 10)); p /= p.sum()
R = j0(2 * np.pi * 0.04 * t) * sum(a * np.exp(-2j * np.pi * d * f) for a, d in zip(p, np.linspace(0, 0.07, 10)))
print(np.trace(R - R @ np.linalg.solve(R + 0.1 * np.eye(96), R)).real / 96)`,
    Array.from(grid.pilotElements, (e) => [Math.floor(e / 72), grid.lattice.frequencies[e % 72]]),
  );
  expect(wienerBound(grid, { doppler: 0.04, minDelay: 0, maxDelay: 0.07 })(0.1)).toBeCloseTo(expected, 9);
});

test.each([0, 0.05, 1])(
  'the bound holds, and is not idle, with an energy of %d outside the subspace',
  (bias) => {
    const [count, dimension, noisePower, draws] = [48, 10, 0.1, 4000];
    const random = new Random('bound');
    const zeros = new Float64Array(2 * count);
    let [broken, meanBound] = [0, 0];
    for (let draw = 0; draw < draws; draw++) {
      // In the subspace's own coordinates the first D values lie inside it.
      const [inside, outside] = [zeros.slice(0, 2 * dimension), zeros.slice(2 * dimension)];
      outside[0] = Math.sqrt(bias * count);
      for (const part of [inside, outside]) addNoise(part, noisePower, random);
      const dataError = meanSquareError(outside, zeros) * (1 - dimension / count);
      const bound = reconstructionBound(dataError, count, dimension, noisePower);
      if (bias + (meanSquareError(inside, zeros) * dimension) / count > bound) broken++;
      meanBound += bound / draws;
    }
    expect(broken / draws).toBeLessThan(0.003);
    expect(meanBound).toBeLessThan(1.5 * bias + 1.5 * noisePower);
  },
);
