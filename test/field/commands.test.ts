import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli, scenarioFile } from '../support/cli.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';
import { straightRoad, syntheticDrive } from './support.ts';

const folder = scratchFolder();

test('the fit recovers a censored drive from its log and GPX track', async () => {
  const road = { durationS: 60, speedMps: 8 };
  const { log, flags } = syntheticDrive(folder, { ...road, exponent: 2.7, gainDb: -2, sigmaDb: 4 });
  const fit = await cliJson([
    'fit',
    scenarioFile(folder, straightRoad(road)),
    log,
    ...flags,
    '--whole-track',
  ]);
  expect(fit.field.lost / fit.field.frames).toBeGreaterThan(0.5);
  expect(Math.abs(fit.exponent - 2.7)).toBeLessThan(0.15);
  expect(Math.abs(fit.offsetDb + 2)).toBeLessThan(2);
  expect(Math.abs(fit.shadowingDb - 4)).toBeLessThan(0.3);
  expect(fit.receivedOnlyExponent).toBeLessThan(2.4);
  expect(fit.heldOut.before.rmsDb).toBeGreaterThan(10);
  expect(fit.heldOut.after.rmsDb).toBeLessThan(4);
  expect(fit.heldOut.after.perRms).toBeLessThan(0.05);
});

test('compare finds a known bias, which a run of the fitted scenario no longer has', async () => {
  const road = { durationS: 2, speedMps: 40 };
  const scenario = scenarioFile(
    folder,
    straightRoad({ ...road, direct: { gainDb: 0, exponent: 2, fadingVarianceDb2: 0 } }),
  );
  const { log, flags } = syntheticDrive(folder, {
    ...road,
    exponent: 2,
    gainDb: -7,
    sigmaDb: 0.3,
    lateS: 3600,
  });
  const [before, after, fitted, report] = ['before', 'after', 'fitted.yaml', 'r.html'].map((name) =>
    join(folder, name),
  );
  await cliJson(['run', scenario, '--fast', '--out', before]);
  const apart = await runCli(['compare', before, log, ...flags]);
  expect(apart).toMatchObject({ status: 2, stderr: expect.stringContaining('an offset of -3600.0 s') });

  const drive = [log, ...flags, '--offset', -3600];
  const comparison = await cliJson(['compare', before, ...drive, '--report', report]);
  expect(comparison).toMatchObject({ positions: 200, paired: 200, perBias: 0, lab: { simulated: true } });
  expect(Math.abs(comparison.biasDb - 7)).toBeLessThan(0.3);
  expect(readFileSync(report, 'utf8')).toMatch(
    /Simulated: the lab run[^]*Travelled distance[^]*Map of the drive/,
  );

  await cliJson(['fit', before, ...drive, '--out', fitted]);
  await cliJson(['run', fitted, '--fast', '--out', after]);
  expect((await cliJson(['compare', after, ...drive])).rmsDb).toBeLessThan(0.6);
  expect((await runCli(['fit', before, ...drive, '--out', log, '--force'])).stderr).toContain(
    'one of the inputs',
  );
});

testWith(data('modems'))('the fit improves on the held-out part of the FEUP drive', async () => {
  const [track, log] = ['gps', 'rssi'].map((part) => dataPath('modems', `feup-drive-${part}.csv`));
  const scenario = join(folder, 'feup.yaml');
  await cliJson([
    'import',
    '--traffic',
    track,
    '--tx',
    '@41.178511,-8.595366',
    '--rx',
    'track',
    '--out',
    scenario,
  ]);
  const fit = await cliJson(['fit', scenario, log, '--track', track, '--sender', 'ap2/m1']);
  expect(fit.field.frames).toBe(1251);
  expect(fit.heldOut.after.rmsDb).toBeLessThan(Math.min(6, fit.heldOut.before.rmsDb));
  expect(Math.abs(fit.heldOut.after.biasDb)).toBeLessThan(1.5);
});
