import { expect, test } from 'vitest';
import { measureSensitivity, packetErrorRate } from '../../bench/modem.ts';

const IMPLEMENTATION_MARGIN_DB = 5;
const REQUIRED = [
  [3, -85],
  [4.5, -84],
  [6, -82],
  [9, -80],
  [12, -77],
  [18, -73],
  [24, -69],
  [27, -68],
];

test.each(REQUIRED)('%s Mbit/s has a PER under 10 % at %i dBm, and 5 dB lower too', (rateMbps, dbm) => {
  expect(packetErrorRate(rateMbps, dbm, 30)).toBe(0);
  expect(packetErrorRate(rateMbps, dbm - IMPLEMENTATION_MARGIN_DB, 60)).toBeLessThan(0.1);
});

test.each(REQUIRED)('%s Mbit/s loses every frame 13 dB below %i dBm', (rateMbps, dbm) => {
  expect(packetErrorRate(rateMbps, dbm - 13, 15)).toBe(1);
});

test('the benchmark finds each sensitivity between those levels', () => {
  const rows = measureSensitivity(10);
  expect(rows.map(({ rateMbps, requiredDbm }) => [rateMbps, requiredDbm])).toEqual(REQUIRED);
  for (const { requiredDbm, measuredDbm } of rows) {
    expect(measuredDbm).toBeLessThan(requiredDbm - IMPLEMENTATION_MARGIN_DB);
    expect(measuredDbm).toBeGreaterThan(requiredDbm - 13);
  }
  expect(() => measureSensitivity(0)).toThrow(/framesPerLevel/);
});
