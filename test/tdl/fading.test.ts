import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { tableOf } from '../../src/core/tdl/profiles.ts';
import { sinusoidsOf } from '../../src/core/tdl/sinusoids.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { data, dataPath, python, testWith } from '../support/outside.ts';
import { loadedOf, relativeError } from '../validating/support.ts';

const scipy = python('scipy');
const channelOf = (settings) => loadedOf({ model: 'tdl', ...settings }).scenario.links[0].channel;

function rms(paths, key) {
  const moment = (order) =>
    paths.reduce((sum, path) => sum + 10 ** (path.gainDb / 10) * path[key] ** order, 0);
  return Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2);
}

test.each([
  ['etsi-rural-los', 29.1, 72.8],
  ['etsi-highway-nlos', 223.0, 325.3],
  ['epa', 43.1, 5 / Math.SQRT2],
  ['eva', 356.7, 70 / Math.SQRT2],
  ['etu', 990.9, 300 / Math.SQRT2],
  ['tdl-a', 100, 300 / Math.SQRT2],
  ['tdl-c', 100, 300 / Math.SQRT2],
])('%s has its spreads and its gain, whatever the seed', (profile, delayNs, dopplerHz) => {
  for (const seed of [1, 2, 3]) {
    const { paths } = sinusoidsOf(channelOf({ profile, gainDb: -30 }), seed, 0);
    expect(relativeError(rms(paths, 'delayNs'), delayNs)).toBeLessThan(0.002);
    expect(relativeError(rms(paths, 'dopplerHz'), dopplerHz)).toBeLessThan(0.01);
    expect(paths.reduce((sum, { gainDb }) => sum + 10 ** (gainDb / 10), 0)).toBeCloseTo(1e-3, 9);
  }
});

testWith(data('lte'))("TDL-A to TDL-E are Sionna's tables", () => {
  for (const letter of 'ABCDE') {
    const { los, delays, powers } = JSON.parse(readFileSync(dataPath('lte', `TDL-${letter}.json`), 'utf8'));
    const taps = tableOf(channelOf({ profile: `tdl-${letter.toLowerCase()}`, delaySpreadNs: 300 }));
    expect(taps.map(({ delayNs }) => delayNs)).toEqual(delays.slice(los).map((delay) => 300 * delay));
    expect(taps.slice(los).map(({ powerDb }) => powerDb)).toEqual(powers.slice(2 * los));
    expect(taps[0].kFactorDb).toBe(los ? powers[0] - powers[1] : undefined);
  }
});

/** The emulator's gain at the carrier, from its coefficient frames, once a region for 10 s. */
function emulatedGains(tap) {
  const channel = new Channel(
    loadedOf({ model: 'tdl', taps: [{ delayNs: 17, dopplerHz: 100, ...tap }] }).scenario,
  );
  const { dimensions } = channel.design;
  return Array.from({ length: 39_062 }, (_, region) => {
    const gain = [0, 0];
    channel.compute(region).coefficients.forEach((value, i) => {
      gain[i % 2] += value * channel.basis.functions[(i >> 1) % dimensions][2560];
    });
    return gain;
  }).flat();
}

const THEORY = `
import numpy as np
from scipy import special, stats
g, k, spectrum = np.array(input['gains']).view(complex), input['k'], input['spectrum']
step, fd = 256e-6, 100
r = abs(g)
lags = np.arange(0, 80)
x = 2 * np.pi * fd * step * lags
scattered = {'classical': special.j0(x), 'flat': np.sinc(x / np.pi), 'half-bathtub': special.j0(x) + 1j * special.struve(0, x)}[spectrum]
measured = np.array([np.mean(g[lag:] * np.conj(g[:len(g) - lag])) for lag in lags])
levels = 10 ** (np.array([-10, -5, 0, 3]) / 20)
crossings = np.array([np.sum((r[:-1] < level) & (r[1:] >= level)) for level in levels]) / (len(r) * step)
rate = np.sqrt(2 * np.pi * (k + 1)) * fd * levels * np.exp(-k - (k + 1) * levels ** 2) * special.i0(2 * levels * np.sqrt(k * (k + 1)))
print(json.dumps({
    'distance': stats.kstest(r, stats.rice(np.sqrt(2 * k), scale=np.sqrt(0.5 / (k + 1))).cdf).statistic,
    'correlation': max(abs(measured - (k + scattered) / (k + 1))),
    'crossings': max(abs(crossings - rate) * np.sqrt(len(r) * step / rate))}))`;

for (const [spectrum, k] of [
  ['classical', 0],
  ['classical', 4],
  ['half-bathtub', 0],
  ['flat', 0],
]) {
  testWith(scipy)(`an emulated ${spectrum} tap with K = ${k} fades as theory says`, () => {
    const rice = k ? { fading: 'rice', kFactorDb: 10 * Math.log10(k) } : {};
    const found = scipy.run(THEORY, { gains: emulatedGains({ spectrum, ...rice }), k, spectrum });
    if (process.env.FADEBENCH_FIGURES) console.log(spectrum, k, found);
    expect(found.distance).toBeLessThan(0.02);
    // 40 shifts, each uniform in its sector, deviate by x·(2/40)/√(12·40): 0.029 at the longest lag.
    expect(found.correlation).toBeLessThan(3 * 0.029);
    // In standard deviations of a Poisson count.
    if (spectrum === 'classical') expect(found.crossings).toBeLessThan(3);
  });
}

test('one-path sweeps from −2 to 2 kHz, and its delay follows', async () => {
  const { model } = new Channel((await loadScenario('one-path')).scenario);
  for (const timeS of [0, 1.3, 4, 8]) {
    model.update(timeS);
    const cycles = -2000 * timeS + 250 * timeS ** 2;
    expect(model.paths.dopplersHz[0]).toBeCloseTo(-2000 + 500 * timeS, 3);
    expect(model.paths.baseDelayNs).toBeCloseTo(200 - cycles / 5.9, 6);
    expect(1e4 * model.paths.gains[0]).toBeCloseTo(Math.cos(2 * Math.PI * cycles), 5);
  }
});

test.each([
  [{}, 'needs either a profile or taps'],
  [{ profile: 'etsi-rural-los', dopplerHz: 5 }, 'dopplerHz: has no effect on etsi-rural-los'],
  [{ taps: [{ fading: 'rice' }] }, 'taps[0].fading: a Rice tap needs kFactorDb'],
  [{ taps: [{ kFactorDb: 3 }] }, 'kFactorDb: is for a Rice tap'],
])('%o is refused', (settings, message) => expect(() => channelOf(settings)).toThrow(message));
