import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chromium } from '../support/browser.ts';
import { cliJson, runCli, scenarioFile } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';

const folder = scratchFolder();
const named = ({ checks }, wanted) =>
  checks.filter(({ outcome }) => outcome === wanted).map(({ name }) => name);

test('a leak, a wrapped counter and a turned phase each fail their own check, and the rest pass', async () => {
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'inject.cjs'))}`,
  };
  const { status, stdout } = await runCli(['soak', '--only', 'unpaced', '--hours', 0.065, '--json'], { env });
  const { passed, parts } = JSON.parse(stdout);
  expect([status, passed]).toEqual([1, false]);
  const isJudgedHere = (name) => name !== 'Memory, resident';
  expect(named(parts[0], 'failed').filter(isJudgedHere)).toEqual([
    'Memory, channel thread',
    'Rows, link drive',
    'Rows, link paths',
    'Phase, link paths',
  ]);
  expect(named(parts[0], 'passed').filter(isJudgedHere)).toEqual([
    'Memory, main thread',
    'Memory, air thread',
    'Regions',
    'Reception, link drive',
    'Reception, link paths',
    'Phase, link drive',
  ]);
  expect(stdout).toContain('frame 256 has the number 0');
  // 234 s at 20 MS/s, in regions of 81,920 samples.
  expect(parts[0].links.map(({ regions }) => regions)).toEqual([57_129, 57_129]);
  expect(parts[0].links[1].phase.worstRad).toBeCloseTo(0.003, 3);
});

testWith(chromium)('a short paced part is watched in a browser, and keeps its record', async () => {
  const paths = [{ dopplerHz: 55.5, gainDb: -70 }];
  const scenario = {
    emulator: { regionUs: 1024 },
    links: [{ channel: { model: 'paths', drift: true, paths } }],
  };
  const out = join(folder, 'kept');
  const args = [scenarioFile(folder, scenario), '--only', 'paced', '--minutes', 0.12, '--out', out];
  const { passed, parts } = await cliJson(['soak', ...args, '--browser', chromium.path]);
  expect(passed).toBe(true);
  expect(named(parts[0], 'passed')).toEqual([
    'Live screen',
    'Regions',
    'Rows, link 0',
    'Reception, link 0',
    'Phase, link 0',
  ]);
  expect(named(parts[0], 'skipped')).toEqual(expect.arrayContaining(['Memory, page', 'DOM nodes']));
  expect(parts[0].gauges.find(({ name }) => name === 'DOM nodes').readings.at(-1)[1]).toBeGreaterThan(100);
  expect(readdirSync(join(out, 'runs'))).toHaveLength(1);
});

test('what cannot work is refused before anything runs', async () => {
  const refusals = await Promise.all([
    runCli(['soak', 'crossing']),
    runCli(['soak', '--only', 'paced', '--browser', join(folder, 'none')]),
  ]);
  expect(refusals.map(({ status }) => status)).toEqual([2, 2]);
  expect(refusals[0].stderr).toMatch(/--hours.*vehicles end after [\d.]+ s, and the soak lasts 28800 s/);
  expect(refusals[1].stderr).toMatch(/none.*no such program/);
});
