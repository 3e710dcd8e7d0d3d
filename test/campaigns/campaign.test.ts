import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatJunit } from '../../src/formats/junit/write.ts';
import { emptyRow } from '../../src/formats/run/frame-row.ts';
import { Campaign } from '../../src/main/campaigns/campaign.ts';
import { LimitMeter } from '../../src/main/campaigns/limits.ts';
import { runCli, scenarioFile } from '../support/cli.ts';
import { python, scratchFolder, testWith, tool } from '../support/outside.ts';

const folder = join(scratchFolder(), "the lab's $files");
mkdirSync(folder);
const xml = python('xml.etree.ElementTree');
const scenario = scenarioFile(folder, { links: [{ channel: { model: 'paths', paths: [{ gainDb: -90 }] } }] });
const POWER = 'links[0].modem.txPowerDbm';

function campaignFile(settings) {
  const file = join(folder, 'campaign.json');
  const base = {
    version: 1,
    scenario,
    durationS: 0.1,
    limits: [{ maxPer: 0.1, minMeanRssiDbm: -75, maxGapS: 0.05 }],
  };
  writeFileSync(file, JSON.stringify({ ...base, ...settings }, null, 1));
  return file;
}

const readJunit = (text) =>
  xml.run(
    `import xml.etree.ElementTree as E
suite = E.fromstring(input.encode())[0]
print(json.dumps({**suite.attrib, 'cases': [[c.get('name'), c[0].tag] for c in suite.iter('testcase')]}))`,
    text,
  );

testWith(tool('parallel'), xml)('GNU parallel spreads a sweep, whose report has the verdicts', async () => {
  const settings = { seeds: { from: 1, to: 2 }, sweep: { [POWER]: [20, -30] } };
  const [out, alone, junit] = ['out', 'alone', 'junit.xml'].map((name) => join(folder, name));
  const file = campaignFile(settings);
  const report = async (...flags) => {
    const { status, stdout } = await runCli(['campaign', 'report', file, '--out', out, '--json', ...flags]);
    return { status, ...JSON.parse(stdout) };
  };
  expect(await report()).toMatchObject({ status: 1, errors: 4 });

  const { stdout: input } = await runCli(['campaign', 'list', file, '--out', out]);
  // Its exit status is the number of jobs that failed.
  expect(
    spawnSync('parallel', ['-j', '2'], { input, env: { ...process.env, PARALLEL_HOME: folder } }).status,
  ).toBe(2);
  expect(await report('--junit', junit)).toMatchObject({ status: 1, passed: 2, failed: 2, simulated: true });
  expect(readJunit(readFileSync(junit, 'utf8'))).toMatchObject({
    ...{ tests: '4', failures: '2', errors: '0' },
    cases: [
      [`1: ${POWER}=20 seed=1`, 'system-out'],
      [`2: ${POWER}=20 seed=2`, 'system-out'],
      [`3: ${POWER}=-30 seed=1`, 'failure'],
      [`4: ${POWER}=-30 seed=2`, 'failure'],
    ],
  });
  await runCli(['run', scenario, '--seed', 2, '--duration', 0.1, '--fast', '--out', alone]);
  const frames = join(out, 'case-0002', 'frames.csv');
  expect(readFileSync(frames, 'utf8')).toBe(readFileSync(join(alone, 'frames.csv'), 'utf8'));

  // New limits need no new runs; new settings do, and the old record stays.
  const { mtimeMs } = statSync(frames);
  campaignFile({ ...settings, limits: [{ maxPer: 1 }] });
  expect((await runCli(['campaign', 'run', file, '--out', out])).status).toBe(0);
  expect(statSync(frames).mtimeMs).toBe(mtimeMs);
  campaignFile({ seeds: [9] });
  expect((await report()).cases[0].message).toContain('other settings');
  expect((await runCli(['campaign', 'run', file, '--out', out])).status).toBe(0);
  expect(existsSync(join(out, 'case-0001.old-1', 'frames.csv'))).toBe(true);
});

testWith(xml)('any name survives in JUnit XML', () => {
  const cases = [
    { name: '<a & "b">]]>\u0000', classname: 'c', timeS: 0, fault: { kind: 'error', message: '\x1b<' } },
  ];
  expect(readJunit(formatJunit({ name: 'n', properties: {}, cases })).cases).toEqual([
    ['<a & "b">]]>\ufffd', 'error'],
  ]);
});

test('limits measure their own stretch, and fail where there is nothing to measure', () => {
  const valuesOf = (limit) => {
    const meter = new LimitMeter({ maxPer: 0.5, minMeanRssiDbm: -70, maxGapS: 0.3, ...limit }, 'a');
    [...'1001100000'].forEach((mark, i) => {
      const received = mark === '1';
      meter.add({
        ...emptyRow(),
        link: 'a',
        timeS: i / 10,
        distanceM: i,
        received,
        rssiDbm: received ? -60 - 3 * i : NaN,
      });
    });
    return meter.checks().map(({ value, passed }) => [value, passed]);
  };
  expect(valuesOf({})).toEqual([
    [0.7, false],
    [-67, true],
    [0.5, false],
  ]);
  expect(valuesOf({ withinM: 4 })).toEqual([
    [0.4, true],
    [-67, true],
    [0.3, true],
  ]);
  expect(valuesOf({ fromS: 5 })).toEqual(Array(3).fill([null, false]));
});

test.each([
  [{ limits: [{ maxPER: 0.1 }] }, /campaign.json:\d+:\d+: limits\[0\].maxPER: .*did you mean maxPer/],
  [{ limits: [{ maxPer: 10 }] }, /10 % is 0.1/],
  [{ limits: [{ maxPer: 0, link: 'x' }] }, /links are "0"/],
  [{ sweep: { 'links[3].modem.txPowerDbm': [1] } }, /no place in the scenario/],
  [{ sweep: { 'constructor.prototype.x': [1] } }, /no place in the scenario/],
  [{ sweep: { [POWER]: [1, 99] } }, /campaign.json.*=99.*txPowerDbm/],
  [{ seeds: { from: 1, to: 9000 }, sweep: { [POWER]: [1, 2] } }, /18000 cases/],
])('%j is refused before anything runs', async (settings, message) => {
  await expect(Campaign.load(campaignFile(settings)).then((campaign) => campaign.check())).rejects.toThrow(
    message,
  );
});
