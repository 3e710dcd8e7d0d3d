import { expect, test } from 'vitest';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { SimulatedCore } from '../../src/main/fpga/simulator.ts';
import { cliJson, runCli, scenarioFile, spawnCli } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { verilator } from './support.ts';

const folder = scratchFolder();

async function radioWith(...flags) {
  const [url] = await spawnCli(['radio', '--port', 0, ...flags]).printed(/udp:\/\/127\.0\.0\.1:\d+/);
  return url;
}
const validate = (url) => cliJson(['validate', 'one-path', '--duration', 0.03, '--radio', url]);

testWith(...verilator)('validate one-path passes on the Verilog, with the figures of the model', async () => {
  await SimulatedCore.build(USUAL_BUILD);
  const [rtl, model] = await Promise.all(
    ['rtl', 'model'].map(async (kind) => validate(await radioWith('--fpga', kind))),
  );
  expect(rtl).toMatchObject({
    passed: true,
    simulated: true,
    nmseDb: model.nmseDb,
    pdpErrorDb: model.pdpErrorDb,
  });
  expect(rtl.nmseDb).not.toBe((await validate('virtual')).nmseDb);
});

test('the software modems hear through the model what they hear through floating point', async () => {
  const paths = [
    { delayNs: 100, gainDb: -85, dopplerHz: 30 },
    { delayNs: 450, gainDb: -91, dopplerHz: -7 },
  ];
  const scenario = scenarioFile(folder, { links: [{ channel: { model: 'paths', paths } }] });
  const run = (name, radio) =>
    cliJson(['run', scenario, '--fast', '--duration', 0.3, '--radio', radio, '--out', `${folder}/${name}`]);
  const [fixed, float] = [
    await run('fixed', await radioWith('--fpga', 'model')),
    await run('float', 'virtual'),
  ];
  expect(fixed.framesReceived).toBeGreaterThan(0);
  expect(fixed.framesReceived).toBe(float.framesReceived);
  expect(fixed.meanRssiDbm).toBeCloseTo(float.meanRssiDbm, 1);
});

test('a link that the core cannot hold is refused, with the remedy', async () => {
  const paths = [0, 3000].map((delayNs) => ({ delayNs }));
  const scenario = scenarioFile(folder, { links: [{ channel: { model: 'paths', paths } }] });
  const { status, stderr } = await runCli([
    'validate',
    scenario,
    '--radio',
    await radioWith('--fpga', 'model'),
  ]);
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/\d+ taps exceed the FPGA's 40; lower emulator.maxDelayNs/);
});

test('sizes need --fpga, and have a range', async () => {
  for (const [flags, message] of [
    [['--taps', 20], /--taps: this needs --fpga/],
    [['--fpga', 'rtl', '--taps', 129], /from 1 to 128/],
  ]) {
    const { status, stderr } = await runCli(['radio', '--port', 0, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
});
