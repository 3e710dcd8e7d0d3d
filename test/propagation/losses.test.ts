import { expect, test } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { fadingLattice, LargeScaleFading } from '../../src/core/propagation/large-scale-fading.ts';
import { fresnelParameter, knifeEdgeLossDb, weissbergerLossDb } from '../../src/core/propagation/losses.ts';
import { mean, range } from './support.ts';

/** |F(v)| from the Fresnel integrals, by the midpoint rule. */
function exactKnifeEdgeDb(v) {
  const phases = range(0.5, 4000).map((i) => (Math.PI / 2) * ((v * i) / 4000) ** 2);
  const [c, s] = [Math.cos, Math.sin].map((part) => v * mean(phases.map(part)));
  return -20 * Math.log10(Math.hypot(1 - c - s, c - s) / 2);
}

test('the knife-edge loss follows the Fresnel integrals', () => {
  expect(knifeEdgeLossDb(0)).toBeCloseTo(6.0, 1);
  for (const v of range(-0.75, 8, 0.25)) {
    expect(Math.abs(knifeEdgeLossDb(v) - exactKnifeEdgeDb(v))).toBeLessThan(0.2);
  }
  expect(knifeEdgeLossDb(-0.7799)).toBeLessThan(0.01);
  expect(knifeEdgeLossDb(-Infinity)).toBe(0);
});

test('the Fresnel parameter is √2 where the detour is half a wavelength', () => {
  const detourM = Math.hypot(30, 0.7) + Math.hypot(70, 0.7) - 100;
  expect(fresnelParameter(0.7, 30, 70, 2 * detourM)).toBeCloseTo(Math.SQRT2, 3);
});

test("Weissberger's loss has its values at 5.9 GHz, and no step between its branches", () => {
  const lossDb = weissbergerLossDb(5.9e9);
  expect([5, 10, 30].map((depthM) => lossDb(depthM).toFixed(1))).toEqual(['3.7', '7.4', '16.3']);
  for (const depthM of range(12, 16, 0.01)) {
    expect(lossDb(depthM + 0.01) - lossDb(depthM)).toSatisfy((stepDb) => stepDb > 0 && stepDb < 0.008);
  }
});

const FADING = {
  fadingVarianceDb2: 9,
  fadingVarianceDrawn: false,
  fadingMinDistanceM: 5,
  fadingMeanDistanceM: 0,
};

function fadings(parameters, count) {
  const lattices = range(0, 8).map(fadingLattice);
  return range(0, count).map((i) => new LargeScaleFading(lattices[i % 8], parameters, new Random('test', i)));
}
const covariance = (paths, lagM) => mean(paths.map((path) => path.gainDb(40) * path.gainDb(40 + lagM)));

test('large-scale fading has zero mean, its variance and a Gaussian autocorrelation', () => {
  const paths = fadings(FADING, 20_000);
  expect(Math.abs(mean(paths.map((path) => path.gainDb(40))))).toBeLessThan(0.1);
  for (const lagM of [0, 2.5, 5, 10, 25]) {
    expect(Math.abs(covariance(paths, lagM) / 9 - 0.5 ** ((lagM / 5) ** 2))).toBeLessThan(0.04);
  }
});

test('drawn variances and correlation distances are exponential, with the given means', () => {
  const paths = fadings({ ...FADING, fadingVarianceDrawn: true, fadingMeanDistanceM: 7 }, 40_000);
  const variance = covariance(paths, 0);
  expect(variance / 9).toBeCloseTo(1, 1);
  // A Gaussian with an exponential variance is Laplacian, whose kurtosis is 6.
  expect(mean(paths.map((path) => path.gainDb(40) ** 4)) / variance ** 2).toBeCloseTo(6, 0);
  const distancesM = range(0.0005, 1, 0.001).map((quantile) => 5 - 7 * Math.log(quantile));
  const expected = mean(distancesM.map((distanceM) => 0.5 ** ((10 / distanceM) ** 2)));
  expect(covariance(paths, 10) / variance).toBeCloseTo(expected, 1);
});
