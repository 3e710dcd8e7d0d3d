import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareDrives, differenceOf, pairNearest } from '../../src/core/analysis/compare/compare.ts';
import { studentT95 } from '../../src/core/analysis/compare/interval.ts';
import { fitCensored, fitReceivedOnly } from '../../src/core/analysis/fit/censored.ts';
import { logNormalCdf } from '../../src/core/analysis/fit/normal.ts';
import { Random } from '../../src/core/math/random.ts';
import { python, testWith } from '../support/outside.ts';

const scipy = python('scipy');
const SETTINGS = { rssiWindow: 30, perWindow: 100, maxPairM: 10 };
const frame = (x, rssiDbm, y = 0) => ({ timeS: 0, at: [x, y], rssiDbm, received: !Number.isNaN(rssiDbm) });

function censoredDrive(seed, exponent, { otherLoss = 0, widthDb = 0 } = {}) {
  const random = new Random(seed);
  return Array.from({ length: 3000 }, (_, i) => {
    const distanceM = 10 + i / 5;
    const dbm = -28 - 3 - 10 * exponent * Math.log10(distanceM) + 5 * random.normal();
    const heard = dbm + widthDb * random.normal() > -88 && random.uniform() > otherLoss;
    return { distanceM, knownDbm: -28, rssiDbm: heard ? dbm : NaN };
  });
}

test('pairs are the nearest, as brute force finds them', () => {
  const drive = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.nat(99)), {
    minLength: 1,
    maxLength: 60,
  });
  const holds = fc.property(drive, drive, (lab, field) => {
    const pairs = pairNearest(...[lab, field].map((points) => points.map(([x, y]) => frame(x, -60, y))));
    lab.forEach(([x, y], i) =>
      expect(pairs[i].distanceM).toBeCloseTo(Math.min(...field.map(([u, v]) => Math.hypot(u - x, v - y))), 9),
    );
  });
  fc.assert(holds, { seed: 1 });
});

test('a drive the other way round has the known bias and PER, and a wait does not weigh', () => {
  const lab = Array.from({ length: 3000 }, (_, i) => frame(Math.min(i, 1000), i > 1100 ? -20 : -60));
  const field = Array.from({ length: 1001 }, (_, i) => frame(1000 - i, i % 4 === 3 ? NaN : -63, 2));
  const { stations } = compareDrives(lab, field, SETTINGS);
  expect(differenceOf(stations, 'rssiDbm')).toEqual({ bias: 3, rms: 3 });
  expect(differenceOf(stations, 'per').bias).toBeCloseTo(-0.25, 2);
});

test('a sparse field frame counts once, however often it is paired', () => {
  const lab = Array.from({ length: 30 }, (_, i) => frame(i / 10, -60));
  const [{ field }] = compareDrives(lab, [frame(0, -61), frame(3, -63)], SETTINGS).stations;
  expect(field.rssiDbm).toBe(-62);
  expect(field.halfDb).toBeCloseTo(12.706, 3);
});

test.each([2.2, 2.7, 3.2])('the exponent %d is found where ignoring the loss misses it', (exponent) => {
  const drive = censoredDrive(7, exponent, { otherLoss: 0.2, widthDb: 1.5 });
  const fit = fitCensored(drive);
  expect(Math.abs(fit.exponent - exponent)).toBeLessThan(0.15);
  expect(Math.abs(fit.sigmaDb - 5)).toBeLessThan(0.4);
  expect(Math.abs(fit.receiver.sensitivityDbm + 88)).toBeLessThan(1);
  expect(exponent - fitReceivedOnly(drive).exponent).toBeGreaterThan(0.3);
});

testWith(scipy)(
  "Φ, Student's t and the fit agree with SciPy's, whose plain Tobit model is told the threshold",
  () => {
    const drive = censoredDrive(3, 2.6);
    const z = Array.from({ length: 101 }, (_, i) => i / 2 - 40);
    const theirs = scipy.run(
      `import numpy as np
from scipy import optimize, stats
x = -10 * np.log10([o['distanceM'] for o in input['drive']])
y = np.array([o['rssiDbm'] for o in input['drive']], float)
lost = np.isnan(y)
def cost(p):
    mean = -28 + p[0] + p[1] * x
    return -stats.norm.logcdf(-88, mean[lost], p[2]).sum() - stats.norm.logpdf(y[~lost], mean[~lost], p[2]).sum()
best = optimize.minimize(cost, [-1, 2, 4], method='Nelder-Mead')
print(json.dumps({'fit': list(best.x), 'cdf': list(stats.norm.logcdf(input['z'])), 't': list(stats.t.ppf(0.975, range(1, 60)))}))`,
      { drive, z },
    );
    z.forEach((at, i) => expect(logNormalCdf(at)).toBeCloseTo(theirs.cdf[i], 7));
    theirs.t.forEach((t, i) => expect(Math.abs(studentT95(i + 1) - t)).toBeLessThan(0.002));
    const { gainDb, exponent, sigmaDb } = fitCensored(drive);
    expect(Math.abs(exponent - theirs.fit[1])).toBeLessThan(0.03);
    expect(Math.abs(gainDb - theirs.fit[0])).toBeLessThan(0.5);
    expect(Math.abs(sigmaDb - theirs.fit[2])).toBeLessThan(0.1);
  },
);
