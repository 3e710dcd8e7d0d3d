import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { parseScenario } from '../../src/formats/scenario/read.ts';
import { readTapTable } from '../../src/formats/tap-table/read.ts';
import { convertFile } from '../../src/main/exporting/convert.ts';
import { exportChannel } from '../../src/main/exporting/export.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { inspectFile } from '../../src/main/importing/inspect.ts';
import { cliJson } from '../support/cli.ts';
import { python, scratchFolder, testWith } from '../support/outside.ts';
import { loadedOf } from '../validating/support.ts';

const [scipy, folder] = [python('scipy'), scratchFolder()];
const saved = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
const TAPS =
  'delay_ns,power_db,fading,spectrum,doppler_hz,k_db\n0,0,rice,flat,100,6.5\n83.5,-14,rayleigh,half-bathtub,-492,\n';
const PATHS =
  'time_s,path_id,delay_ns,gain_db,doppler_hz\n0,a,100,-80,5\n0,b,150,-90,9\n1,a,99,-81,7\n2,a,98,-82,7\n2,b,150,-90,9\n3,b,149,-90,9\n';

testWith(scipy)('SciPy and NumPy load the same values, which are the closed form', async () => {
  const paths = [
    { delayNs: 137.5, dopplerHz: -830, gainDb: -3, phaseDeg: 40 },
    { delayNs: 911, dopplerHz: 1200, gainDb: -9, phaseDeg: -100 },
  ];
  const loaded = loadedOf({ model: 'paths', drift: true, paths });
  const files = {};
  for (const format of ['mat', 'npz']) {
    files[format] = saved(
      `a.${format}`,
      (await exportChannel(loaded, { format, durationS: 0.1, intervalMs: 7 })).bytes,
    );
  }
  const found = scipy.run(
    `
import numpy as np, scipy.io
mat, z = scipy.io.loadmat(input['mat'], squeeze_me=True), np.load(input['npz'])
t, f = z['time_s'][:, None], np.linspace(-5e6, 5e6, 41)
column = lambda key: np.array([p[key] for p in input['paths']])
gain = 10 ** (column('gainDb') / 20) * np.exp(1j * (np.radians(column('phaseDeg')) + 2 * np.pi * column('dopplerHz') * t))
delay = column('delayNs') * 1e-9 - column('dopplerHz') / z['carrier_hz'] * t
h = z['impulse_response']
taps = z['first_tap_delay_s'][:, None] + np.arange(h.shape[1]) / z['sample_rate_hz']
response = lambda a, tau: (a[:, :, None] * np.exp(-2j * np.pi * tau[:, :, None] * f)).sum(1)
exact = response(gain, delay)
print(json.dumps({
    'different': [key for key in z if not np.array_equal(mat[key], z[key])],
    'counts': z['path_count'].tolist(),
    'gain': abs(z['path_gain'] - gain.ravel()).max(),
    'delayNs': 1e9 * abs(z['path_delay_s'] - delay.ravel()).max(),
    'nmseDb': 10 * np.log10(np.mean(abs(response(h, taps) - exact) ** 2) / np.mean(abs(exact) ** 2))}))`,
    { ...files, paths },
  );
  expect(found).toMatchObject({ different: [], counts: Array(15).fill(2) });
  expect(found.gain).toBeLessThan(1e-6);
  expect(found.delayNs).toBeLessThan(1e-3);
  expect(found.nmseDb).toBeLessThan(-60);
});

const replayed = async (file) =>
  new Channel(parseScenario((await convertFile(file, {})).text, 'replay.yaml')).model;

test("a tracer's list without Doppler shifts is replayed between its snapshots", async () => {
  // A car that passes 10 m away at 30 m/s, traced every 10 ms.
  const delayS = (timeS) => Math.hypot(10, 30 * (timeS - 0.5)) / 299_792_458;
  const gainAt = (timeS) =>
    [Math.cos, Math.sin].map((part) => 1e-4 * part(1 - 2 * Math.PI * 5.9e9 * delayS(timeS)));
  const rows = Array.from({ length: 101 }, (_, i) =>
    [10 * i, 'los', delayS(i / 100), ...gainAt(i / 100)].join('\t'),
  );
  const model = await replayed(saved('tracer.txt', ['Time [ms]\tRay\tTau [s]\tRe\tIm', ...rows].join('\n')));
  for (let timeS = 0.0013; timeS < 1; timeS += 0.0171) {
    model.update(timeS);
    const [re, im] = gainAt(timeS);
    expect(1e4 * Math.hypot(model.paths.gains[0] - re, model.paths.gains[1] - im)).toBeLessThan(0.005);
    expect(model.paths.baseDelayNs).toBeCloseTo(1e9 * delayS(timeS), 3);
  }
});

test('an exported scene replays as the same channel', async () => {
  const loaded = await loadScenario('crossing');
  const { bytes } = await exportChannel(loaded, { format: 'csv', durationS: 0.06 });
  const sums = [new Channel(loaded.scenario).model, await replayed(saved('crossing.csv', bytes))].map(
    (model) => {
      model.update(0.0345);
      return [0, 1].map((part) =>
        model.paths.gains
          .subarray(0, 2 * model.paths.count)
          .reduce((sum, value, i) => sum + (i % 2 === part ? value : 0), 0),
      );
    },
  );
  expect(Math.hypot(sums[0][0] - sums[1][0], sums[0][1] - sums[1][1]) / Math.hypot(...sums[0])).toBeLessThan(
    1e-3,
  );
});

test('a path that a snapshot leaves out ends there, and can begin again', async () => {
  const model = await replayed(saved('gaps.csv', PATHS));
  expect([0.5, 1.5, 2.5].map((timeS) => (model.update(timeS), model.paths.count))).toEqual([2, 1, 2]);
});

test('a run of a converted file needs nothing but its record', async () => {
  for (const [format, text] of Object.entries({ 'tap-table': TAPS, 'path-list': PATHS })) {
    const [file, out, runDir] = [
      saved(`${format}.csv`, text),
      join(folder, `${format}.yaml`),
      join(folder, format),
    ];
    expect(await inspectFile(file)).toMatchObject({ format });
    await cliJson(['convert', file, '--out', out]);
    const { channel } = (await loadScenario(out)).scenario.links[0];
    await cliJson(['run', out, '--fast', '--duration', 0.02, '--out', runDir]);
    for (const path of [file, out]) rmSync(path);
    expect((await loadScenario(join(runDir, 'resolved-scenario.yaml'))).scenario.links[0].channel).toEqual(
      channel,
    );
  }
});

test('a table from a spreadsheet reads like a clean one', () => {
  const saved =
    'Our model;;\r\n\r\nTap;Delay (µs);Power [dB];Type;Doppler spectrum;Doppler (kHz);K factor (dB)\r\n1;0;0;Rician;Flat;0,1;6,5\r\n;;;;;;\r\n2;0,0835;−14;RAYLEIGH;HalfBT;-0,492;\r\n';
  expect(readTapTable(saved, 'a.csv')).toEqual(readTapTable(TAPS, 'a.csv'));
});

test.each([
  [TAPS.replace('83.5', 'x'), 'a.csv:3: "delay_ns": "x" is not a number'],
  [TAPS.replace('83.5', '#REF!'), '"#REF!" is not a number'],
  [TAPS.replace('83.5', '"1,200"'), '"1,200" is ambiguous'],
  [TAPS.replace('83.5', '-1'), 'a.csv:3: "delay_ns": too small'],
  [TAPS.replace('6.5', '6,5'), 'a.csv:2: the row has more cells'],
  [TAPS.replace('6.5', ''), 'a.csv:2: "fading": a Rice tap needs'],
  [TAPS.replace('flat', 'round'), '"round" is none of classical'],
  [TAPS.replace('delay_ns', 'delay'), 'a.csv:1: the delays need a unit'],
])('a bad table is refused at its place (%#)', (text, message) =>
  expect(() => readTapTable(text, 'a.csv')).toThrow(message),
);
