import { expect, test } from 'vitest';
import { sensitivityOptionsSchema } from '../../src/api/sensitivity.ts';
import { crossingOf, measureSensitivity } from '../../src/main/validating/sensitivity.ts';
import { loadedOf } from './support.ts';

const sweep = (channel, options) =>
  measureSensitivity(loadedOf(channel), sensitivityOptionsSchema.parse({ frameBytes: 100, ...options }));
const STILL = { model: 'paths', paths: [{ delayNs: 30, gainDb: -77 }] };

test('slow Rayleigh fading loses the frames that fall under the threshold of a still channel', async () => {
  const still = await sweep(STILL, { against: 'snr', from: 0, to: 7, stepDb: 1, frames: 40 });
  const [snrs, pers] = ['snrDb', 'per'].map((key) => still.points.map((point) => point[key]));
  expect([pers[0], pers.at(-1)]).toEqual([1, 0]);
  const { value, low, high } = still.sensitivityDbm;
  expect(low < value && value < high).toBe(true);
  // kT·B in 10 MHz is −104 dBm, and the noise figure 9 dB.
  expect(value - still.sensitivitySnrDb.value).toBeCloseTo(-94.98, 1);

  const thresholdDb = snrs[0] - 0.5 + pers.reduce((sum, per) => sum + per);
  const faded = await sweep(
    { model: 'tdl', taps: [{ dopplerHz: 5 }] },
    { against: 'snr', from: 6, to: 18, stepDb: 6, frames: 250 },
  );
  for (const { snrDb, perLow, perHigh } of faded.points) {
    const outage = 1 - Math.exp(-(10 ** ((thresholdDb - snrDb) / 10)));
    expect(outage).toBeGreaterThan(perLow - 0.01);
    expect(outage).toBeLessThan(perHigh + 0.01);
  }
});

test('the crossing is the last one, and there is none with an error floor', () => {
  expect(crossingOf([0, 1, 2, 3], [1, 0.05, 0.2, 0.05], 100)).toBeCloseTo(2.5);
  expect(crossingOf([0, 1, 2], [1, 0.05, 0.2], 100)).toBeNull();
  expect(crossingOf([0, 1], [0.05, 0], 100)).toBeNull();
});

test('a sweep that misses the crossing says so, and one that falls is refused', async () => {
  expect((await sweep(STILL, { from: -60, to: -60, frames: 10 })).warnings).toEqual([
    expect.stringContaining('sweep lower'),
  ]);
  await expect(sweep(STILL, { from: -60, to: -90 })).rejects.toThrow('must rise');
});
