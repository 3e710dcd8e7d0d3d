import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lookUp } from '../../src/core/calibration/table.ts';
import { decodeIqCal, encodeIqCal } from '../../src/formats/uhd-cal/iq-cal.ts';
import {
  profilePath,
  readProfile,
  saveRows,
  storedSerials,
} from '../../src/main/calibrating/profile-store.ts';
import { calibrationFor } from '../../src/main/calibrating/profiles.ts';
import { cliJson, runCli, spawnCli } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { pointAt, truthOf, worstOf } from './support.ts';

const folder = scratchFolder();
const MEASURED = '2026-01-01T00:00:00.000Z';
const row = (loHz, gainDb, re) => ({ loHz, gainDb, re, im: -re, measuredAt: MEASURED });
const device = (serial) => ({ serial, name: 'Test', simulated: true });

test('a table is linear in frequency and gain, and held at its ends', () => {
  const table = [row(1e9, 10, 0.01), row(2e9, 10, 0.02), row(1e9, 20, 0.03), row(2e9, 20, 0.06)];
  const at = (loHz, gainDb, more = []) => lookUp([...table, ...more], loHz, gainDb).value.re;
  expect([at(1.25e9, 10), at(1.5e9, 15), at(5e8, 0), at(9e9, 30)]).toEqual(
    [0.0125, 0.03, 0.01, 0.06].map((re) => expect.closeTo(re, 12)),
  );
  // A row of unknown gain counts only where none of known gain is near.
  const imported = [row(1e9, null, 0.5), row(5e9, null, 0.7)];
  expect([at(1e9, 10, imported), at(5e9, 10, imported)]).toEqual([0.01, 0.7]);
});

test('a profile is flagged when it is old, far off, incomplete or for another device', async () => {
  const home = join(folder, 'flags');
  const rows = [row(5.9e9, 15, 0.01)];
  await saveRows(home, device('A'), { txDc: rows, txIq: rows, rxDc: rows, rxIq: rows });
  await saveRows(home, device('../B'), { txDc: rows });
  const warned = async (serial, point, days = 1) =>
    (await calibrationFor(home, serial, point, Date.parse(MEASURED) + days * 86_400_000)).warnings.join();
  expect(await warned('A', pointAt(5.91e9), 30)).toBe('');
  expect(await warned('A', pointAt(5.9e9), 31)).toBe('the calibration profile of "A" is 31 days old');
  expect(await warned('A', pointAt(2.4e9))).toMatch('no point within 25 MHz of the LO at 2400 MHz');
  expect(await warned('A', pointAt(5.9e9, { txGainDb: 25, rxGainDb: 15 }))).toMatch(
    '15 dB, not 25 dB (transmit LO leakage, transmit image)',
  );
  expect(await warned('../B', pointAt(5.9e9))).toMatch('has no correction (transmit image, receive image)');
  expect(await warned('C', pointAt(5.9e9))).toMatch('for other devices: "../B", "A"');
  expect([await storedSerials(home), readdirSync(home)]).toEqual([['../B', 'A'], ['calibration']]);
  copyFileSync(profilePath(home, 'A'), profilePath(home, 'C'));
  await expect(warned('C', pointAt(5.9e9))).rejects.toThrow('the profile of another device, "A"');
});

test('saves add up, replace their own point, and never overwrite what cannot be read', async () => {
  const home = join(folder, 'saves');
  const save = (loHz, re) => saveRows(home, device('A'), { txDc: [row(loHz, 15, re)] });
  await Promise.all([save(2e9, 0.1), save(1e9, 0.2), save(2e9, 0.3)]);
  const { revision, tables } = await readProfile(home, 'A');
  expect([revision, tables.txDc.map(({ re }) => re)]).toEqual([3, [0.2, 0.3]]);
  const file = profilePath(home, 'A');
  const whole = readFileSync(file, 'utf8');
  for (const [text, message] of [
    [whole.slice(0, 100), 'the JSON ends early'],
    [whole.replace('"version": 1', '"version": 2'), 'update Fadebench'],
    [whole.replace('0.2', '20'), 'tables.txDc.0.re'],
  ]) {
    writeFileSync(file, text);
    await expect(save(3e9, 0)).rejects.toThrow(message);
    expect(readFileSync(file, 'utf8')).toBe(text);
  }
});

test('a .cal file reads back', () => {
  const rows = [1e9, 2e9].map((loHz) => ({ loHz, re: 0.1, im: -0.2, suppressionDb: 80, improvementDb: 50 }));
  const cal = { name: 'TX', serial: 'A1', unixTimeS: 1.7e9, rows };
  const whole = encodeIqCal(cal);
  expect(decodeIqCal(whole, 'f')).toEqual(cal);
});

test('a sweep gives a profile that holds between its carriers', async () => {
  const home = join(folder, 'sweep');
  const result = await cliJson(['calibrate', '--seed', 5, '--sweep', '5.8e9:5.9e9:50e6', '--home', home]);
  expect(result.points.map(({ carrierHz }) => carrierHz)).toEqual([5.8e9, 5.85e9, 5.9e9]);
  for (const { before, after } of [result.loLeakageDbc, result.imageDbc])
    expect([before > -30, after < -70]).toEqual([true, true]);
  const between = pointAt(5.825e9);
  const { corrections } = await calibrationFor(home, 'virtual-5', between);
  expect(worstOf(truthOf(5, corrections, between))).toBeLessThan(-70);
  expect(worstOf(truthOf(5, result.points[0].corrections, between))).toBeGreaterThan(-70);
  expect(await cliJson(['inspect', result.profile])).toMatchObject({
    format: 'calibration',
    points: { txDc: 3 },
  });
});

test.each([
  [['--sweep', '1e9:6e9:1e5'], 'the limit is 1000'],
  [['--meter', 'vna'], '--meter: "vna" is none of'],
  [['--import-uhd', import.meta.filename], "not one of UHD's"],
  [['--export-uhd', folder, '--serial', 'X'], 'no profile for "X"'],
])('calibrate %j is bad input', async (flags, message) => {
  const { status, stderr } = await runCli(['calibrate', '--home', join(folder, 'bad'), ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('typed levels are asked for on the terminal, and nothing is saved if they end early', async () => {
  const home = join(folder, 'typed');
  const { child, ended } = spawnCli(['calibrate', '--meter', 'typed', '--home', home], { stdio: 'pipe' });
  child.stdin.end('-10\nslip\n-40,5 dBm\n45\n-45\n');
  const { status, stderr } = await ended;
  expect(stderr.match(/tone|LO leakage|image/g)).toEqual([
    'tone',
    'LO leakage',
    'LO leakage',
    'image',
    'image',
    'tone',
  ]);
  expect([status, await storedSerials(home)]).toEqual([1, []]);
});
