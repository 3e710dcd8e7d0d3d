import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { table } from '../../src/main/cli/output.ts';
import { FADING, mean, pathsLink, readRecord } from '../engine/support.ts';
import { cliJson, runCli, scenarioFile, spawnCli } from '../support/cli.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';

const cwd = scratchFolder();
const SCENARIO = scenarioFile(cwd, FADING);
const number = expect.any(Number);

test('run prints its keys, and inspect agrees with it', async () => {
  const result = await cliJson(['run', SCENARIO, '--fast', '--seed', 9, '--duration', 0.256], { cwd });
  const { runDir, framesReceived, meanRssiDbm } = result;
  expect(result).toMatchObject({
    ...{ regions: 1000, lateRegions: 0, maxActivePaths: 2, framesSent: 26, seed: 9, simulated: true },
    ...{ per: expect.closeTo(1 - framesReceived / 26, 9), meanRssiDbm: number },
  });
  const frames = join(runDir, 'frames.csv');
  expect(readFileSync(frames, 'utf8')).toMatch(
    /^time_s,link,seq,received,rssi_dbm,channel_gain_db,distance_m,/,
  );
  for (const path of [runDir, frames]) {
    expect(await cliJson(['inspect', path])).toMatchObject({
      frames: framesReceived,
      lost: 26 - framesReceived,
      meanRssiDbm,
    });
  }
});

test('apply prints its keys', async () => {
  writeFileSync(join(cwd, 'a.cf32'), new Float32Array(2000).fill(1));
  const result = await cliJson(['apply', SCENARIO, '--in', 'a.cf32', '--out', 'b.cf32'], { cwd });
  expect(result).toMatchObject({ sampleRateHz: 20e6, latencySamples: number });
  expect(statSync(join(cwd, 'b.cf32')).size).toBe(8000);
});

test('radio prints its address, keeps its port, and ends at Ctrl-C', async () => {
  const radio = spawnCli(['radio', '--port', 0, '--json']);
  const { url } = JSON.parse((await radio.printed(/.*\n/))[0]);
  expect(await runCli(['radio', '--port', new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
  radio.child.kill('SIGINT');
  expect((await radio.ended).status).toBe(0);
});

const TOO_MANY = scenarioFile(cwd, { links: [pathsLink([{}], { modem: { framesPerSecond: 5000 } })] });

test.each([
  [['rnu'], /unknown command.*run/],
  [['run', 'crosing'], /did you mean crossing/],
  [['run', SCENARIO, '--seed', '1.5'], /--seed.*whole number/],
  [['run', SCENARIO, '--duration', 'a\nb'], /--duration.*seconds/],
  [['run', SCENARIO, '--radio', 'usrp'], /--radio.*udp:/],
  [['run', SCENARIO, '--out', SCENARIO], /a file, not a folder/],
  [['run', SCENARIO, '--out', ''], /--out.*empty/],
  [['run', TOO_MANY], /json:1.*framesPerSecond.*fit in a second/],
  [['apply', SCENARIO, '--in', 'none.cf32', '--out', 'c.cf32'], /none.cf32: no such file/],
  [['import', '--traffic', 'none.xml'], /required option/],
  [['inspect', '.'], /not a run record/],
  [['radio', '--port', '65536'], /--port/],
  [['bench', 'nothing'], /no benchmark "nothing"/],
])('bad input %# gives status 2 and one line', async (args, cause) => {
  const { status, stdout, stderr } = await runCli([...args, '--json'], { cwd });
  expect(stderr).toMatch(/^fadebench: .+\n$/);
  expect(stderr).toMatch(cause);
  expect([status, stdout]).toEqual([2, '']);
});

test('a table keeps indentation, and drops control characters', () => {
  expect(
    table([
      ['all', '1'],
      ['  part', '2'],
      ['a\n\x1bb', ''],
    ]),
  ).toBe('all     1\n  part  2\na b');
});

testWith(data('scenes'))('a street in Neukölln goes from map and trace to RSSI and PER', async () => {
  const [map, traffic] = ['neukolln.osm', 'neukolln-geo.fcd.xml'].map((name) => dataPath('scenes', name));
  const args = [
    'import',
    '--map',
    map,
    '--traffic',
    traffic,
    '--tx',
    'tx',
    '--rx',
    'rx',
    '--out',
    'street.yaml',
  ];
  expect(await cliJson(args, { cwd })).toMatchObject({ buildings: 127, vehicles: 5 });
  const result = await cliJson(['run', 'street.yaml', '--fast'], { cwd });
  expect(result.maxActivePaths).toBeGreaterThanOrEqual(617);

  const { rows } = await readRecord(result.runDir);
  expect(rows[0].timeS).toBe(12);
  const between = (fromS, toS) => {
    const part = rows.filter(({ timeS }) => timeS >= fromS && timeS <= toS);
    const freeSpaceDb = ({ distanceM }) => 20 * Math.log10(299_792_458 / 5.9e9 / (4 * Math.PI * distanceM));
    const excessDb = mean(part.map((row) => row.channelGainDb - freeSpaceDb(row)));
    return { excessDb, per: mean(part.map(({ received }) => 1 - received)) };
  };
  // By the footprints alone, the view is clear from 20.2 s to 25.1 s.
  const [before, clear, after] = [between(12, 20.1), between(20.2, 25.1), between(25.2, 38.8)];
  expect(Math.abs(clear.excessDb)).toBeLessThan(6);
  expect(before.excessDb).toBeLessThan(-20);
  expect(after.excessDb).toBeLessThan(-10);
  expect(clear.per).toBeLessThan(0.05);
  expect(before.per).toBeGreaterThan(0.5);
  expect(after.per).toBeGreaterThan(0.1);
});
