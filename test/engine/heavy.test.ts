import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crossingWith } from '../../bench/paths-scene.ts';
import { Channel } from '../../src/core/channel.ts';
import { forecastOf } from '../../src/main/engine/forecast.ts';
import { pathsScenario } from '../basis/truth.ts';
import { cliJson, runCli, scenarioFile } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { pathsLink, readRecord, recordOf, reported, TOO_HEAVY } from './support.ts';

const folder = scratchFolder();

test('three threads give the record of one, to the byte', async () => {
  const street = crossingWith(1);
  const links = [
    street.links[0],
    pathsLink([
      { gainDb: -110, dopplerHz: 9 },
      { gainDb: -112, delayNs: 90 },
    ]),
  ];
  const scenario = { ...street, durationS: 1.1, links };
  const [one, three] = [await recordOf(folder, scenario), await recordOf(folder, scenario, { threads: 3 })];
  expect(one.rows).toHaveLength(220);
  expect(three.csv).toBe(one.csv);
  const { maxActivePaths, meanDroppedPowerShare, regions } = one.manifest.summary;
  expect(three.manifest.summary).toMatchObject({ maxActivePaths, meanDroppedPowerShare, regions });
});

test('on threads a paced run seeks both ways and bypasses, and every frame has its channel', async () => {
  const scenario = { durationS: 1000, links: [pathsLink([{ gainDb: -80, dopplerHz: 7 }, { gainDb: -83 }])] };
  const record = await recordOf(folder, scenario, { clockMode: 'lockstep', threads: 2 }, async (run) => {
    run.play();
    await reported(run, 'row');
    run.setBypass(true);
    await reported(run, 'bypass');
    run.seek(500);
    await reported(run, 'seek');
    await reported(run, 'row');
    run.setBypass(false);
    run.seek(20);
    await reported(run, 'seek');
    run.seek(999.4);
  });
  expect(record.manifest).toMatchObject({ state: 'finished', summary: { lostRegions: 0, per: 0 } });
  expect(record.rows.filter(({ timeS }) => timeS > 999.39).length).toBeGreaterThanOrEqual(59);
  expect(record.rows.some(({ bypass }) => bypass)).toBe(true);
  for (const [seq, row] of record.rows.entries()) {
    const phase = row.bypass ? Math.PI / 2 : 2 * Math.PI * 7 * (row.timeS + 224e-6);
    const gainDb = -80 + 20 * Math.log10(Math.hypot(Math.cos(phase) + 10 ** -0.15, Math.sin(phase)));
    expect(row).toMatchObject({ seq, elapsedS: seq / 100, channelGainDb: expect.closeTo(gainDb, 1) });
  }
});

test.each([
  // Cores for the paths, and the load: threads, and the paths that fit if not all do.
  [7.5, 0.6, 1, undefined],
  [7.5, 2.5, 4, undefined],
  [1.5, 1.2, 2, undefined],
  // 0.7 · 1.5 cores, less 0.1 for the surveys, carry 0.95 / 3.9 of the paths.
  [1.5, 4, 2, 240],
  [0.5, 1, 1, 270],
])('with %d cores a load of %d takes %d threads and keeps %s paths', (cores, load, threads, kept) => {
  const paths = Array.from({ length: 1000 }, (_, i) => ({ delayNs: i, gainDb: -i / 100 }));
  const moment = (region, pathLoad) => ({ region, links: [{ paths: 1000, pathLoad, surveyLoad: 0.1 }] });
  const moments = [moment(0, 0.2), moment(10_000, load - 0.1)];
  const forecast = forecastOf([new Channel(pathsScenario(paths))], moments, 100, { cores });
  // The powers are a geometric series.
  const lostPowerShare = expect.closeTo((10 ** (-kept / 1000) - 0.1) / 0.9, 5);
  expect(forecast).toMatchObject({
    ...{ threads, paths: 1000, load: expect.closeTo(load), timeS: expect.closeTo(102.56) },
    ...{ tooHeavy: kept !== undefined, strongest: kept ? { paths: kept, lostPowerShare } : null },
  });
});

test('a scenario too heavy is told so before it runs, and runs with its strongest paths', async () => {
  const file = scenarioFile(folder, TOO_HEAVY);
  const forecast = await cliJson(['forecast', file, '--threads', 1]);
  expect(forecast).toMatchObject({ tooHeavy: true, paths: 20_000, threads: 1 });
  expect(forecast.strongest.lostPowerShare).toBeCloseTo(1 - forecast.strongest.paths / 20_000, 5);

  const { status, stderr } = await runCli(['run', file, '--threads', 1], { cwd: folder });
  expect(status).toBe(0);
  expect(stderr.split('\n')[0]).toMatch(
    /too heavy for this machine.*--strongest-paths \d+.* [\d.]+ % of the power/,
  );

  const [out, again] = ['kept', 'again'].map((name) => join(folder, name));
  const kept = await cliJson(['run', file, '--strongest-paths', 15, '--fast', '--out', out]);
  expect(kept).toMatchObject({
    maxActivePaths: 15,
    maxDroppedPowerShare: expect.closeTo(1 - 15 / 20_000, 6),
  });
  expect(kept.warnings.join()).toContain('only the 15 strongest paths are kept');
  await cliJson(['run', join(out, 'resolved-scenario.yaml'), '--fast', '--out', again]);
  const [first, replay] = [await readRecord(out), await readRecord(again)];
  expect(first.types).toContain('paths-omitted');
  expect(first.types).not.toContain('out-of-window');
  expect([first.rows.length, replay.csv]).toEqual([1, first.csv]);
  expect(readdirSync(join(folder, 'runs'))).toHaveLength(1);
});

test('validation holds the kept paths against all, so it shows what is lost', async () => {
  const links = [pathsLink([{ dopplerHz: 300 }, { gainDb: -20, delayNs: 400, dopplerHz: -700 }])];
  const file = scenarioFile(folder, { durationS: 0.05, emulator: { strongestPaths: 1 }, links });
  const { status, stdout } = await runCli(['validate', file, '--json']);
  expect([status, JSON.parse(stdout).nmseDb]).toEqual([1, expect.closeTo(-20.04, 0)]);
});
