import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { studyCsv } from '../../src/main/estimating/csv.ts';
import { cliJson, runCli, spawnCli } from '../support/cli.ts';
import { python, scratchFolder, testWith } from '../support/outside.ts';

const folder = scratchFolder();
const QUICK = ['estimate', 'hypotheses', '--frames', 200, '--max-hypotheses', 5, '--threads', 1];
const csv = python('csv');

test('hypotheses prints the keys of the contract, and writes every point as CSV', async () => {
  const out = join(folder, 'new', 'study.csv');
  const result = await cliJson([...QUICK, '--snr-db', '10', '--out', out]);
  expect(result).toMatchObject({
    optimumCount: expect.any(Number),
    dimMidCount: 5,
    lowDopplerGainDb: expect.any(Number),
    simulated: true,
  });
  const text = readFileSync(out, 'utf8');
  const points = result.plots.flatMap(({ curves }) => curves.flatMap((curve) => curve.points));
  expect(text.match(/^1,hypotheses,simulated,point,/gm)).toHaveLength(points.length);

  const again = await runCli([...QUICK, '--out', out]);
  expect(again).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--force') });
  expect(readFileSync(out, 'utf8')).toBe(text);
});

test('without --json it prints a table for each plot, and the figures', async () => {
  const { stdout } = await runCli([
    'estimate',
    'delay',
    '--frames',
    5,
    '--points',
    2,
    '--snr-db',
    '-5,2.5',
    '--subframes',
    1,
  ]);
  expect(stdout).toMatch(
    /^MSE on the pilots, 1 subframe, SNR -5 dB.*\n.*Adaptive subspace.*Wiener bound\n0 +-?\d/,
  );
  expect(stdout).toMatch(/Simulated result.*\n.*\n.*SNR 2.5 dB +[\d.]+ dB +[-\d.]+ to [\d.]+\n$/);
});

test.each([
  [['doppler', '--frames', '1e9'], /--frames.*a whole number from 2 to 1000000/],
  [['delay', '--snr-db', '0,,10'], /--snr-db.*each a number from -20 to 50/],
  [['scenario', 'crosing'], /did you mean crossing/],
])('%j is one line of bad input', async (args, message) => {
  const { status, stderr } = await runCli(['estimate', ...args]);
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});

test('Ctrl-C ends it, and leaves no file', async () => {
  const out = join(folder, 'never.csv');
  const { child, printed, ended } = spawnCli([
    'estimate',
    'iterations',
    '--frames',
    1e6,
    '--threads',
    1,
    '--out',
    out,
  ]);
  await printed(/simulated \d+ of 3000000 frames/);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('interrupted'),
  });
  expect(existsSync(out)).toBe(false);
});

testWith(csv)("Python reads the CSV, in which a user's text stays text", () => {
  const axis = { label: 'MSE', unit: 'dB' };
  const text = studyCsv({
    ...{
      version: 1,
      study: 'scenario',
      options: { scenario: '=a,"b".yaml', snrDb: [-5, 3] },
      warnings: ['one, two'],
    },
    figures: [{ key: 'gainDb', label: 'Gain', unit: 'dB', value: null }],
    plots: [
      {
        id: 'mse',
        x: { label: 'Time', unit: 's' },
        y: axis,
        curves: [{ name: 'A', points: [{ x: 2, value: -3, low: -4, high: -2 }] }],
      },
    ],
  });
  const rows = csv.run('import csv\nprint(json.dumps(list(csv.DictReader(input.splitlines()))))', text);
  expect(rows).toMatchObject([
    { kind: 'option', id: 'scenario', name: `'=a,"b".yaml` },
    { id: 'snrDb', y: '-5' },
    { id: 'snrDb', y: '3' },
    { kind: 'warning', name: 'one, two' },
    { kind: 'figure', id: 'gainDb', y_unit: 'dB', y: '' },
    { kind: 'point', name: 'A', x_unit: 's', x: '2', y_label: 'MSE', y: '-3', low: '-4', high: '-2' },
  ]);
  for (const row of rows) expect([Object.keys(row).length, typeof row.high]).toEqual([14, 'string']);
});
