import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { makeTarget } from '../../src/main/fpga/build.ts';
import { SimulatedCore } from '../../src/main/fpga/simulator.ts';
import { Bridge } from '../../src/main/radios/usrp/bridge.ts';
import { runCli, scenarioFile } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { ISOLATED, loopbackDevice, uhd } from '../support/uhd.ts';
import { verilator } from './support.ts';

const test = testWith(uhd, ...verilator);
const folder = scratchFolder();
let runs = 0;

async function mockBridge() {
  await SimulatedCore.build(USUAL_BUILD);
  return join(await makeTarget('mock-bridge', USUAL_BUILD), 'mock-bridge');
}

async function runOnMock(args, paths = [{ delayNs: 300, gainDb: -70, dopplerHz: 400 }]) {
  const env = { ...process.env, FADEBENCH_UHD_BRIDGE: await mockBridge(), FADEBENCH_HOME: folder };
  const scenario = scenarioFile(folder, { links: [{ channel: { model: 'paths', paths } }] });
  const out = join(folder, `run-${runs++}`);
  const radio = `uhd:type=mock,convolve=fpga${args}`;
  const flags = ['--radio', radio, '--duration', 0.01, '--out', out];
  const ended = await runCli(['run', scenario, ...flags], { env, prefix: ISOLATED });
  return { ...ended, read: (name) => readFileSync(join(out, name), 'utf8') };
}

describe(
  "the bridge's FPGA mode, on UHD's mock block with the Verilog behind it",
  { timeout: 300_000 },
  () => {
    test('connects radio to radio through the block, and reads its sizes', async () => {
      vi.stubEnv('FADEBENCH_UHD_BRIDGE', await mockBridge());
      const bridge = await Bridge.start();
      onTestFinished(() => (vi.unstubAllEnvs(), bridge.close()));
      const open = (txChannel) => bridge.ask('open', { args: 'type=mock', rxChannel: 0, txChannel });
      expect((await open(1)).connections.split(', ')).toEqual([
        '0/Radio#0 to 0/DDC#0:0',
        '0/DDC#0 to 0/Fadebench#0:0',
        '0/Fadebench#0 to 0/DUC#1:0',
        '0/DUC#1 to 0/Radio#1:0',
        'host to 0/Fadebench#0:1',
        'commit',
      ]);
      await expect(open(2)).rejects.toThrow('no 0/Radio#2 with a DUC');
      expect((await open(0)).connections).toContain('0/Fadebench#0 back to 0/DUC#0:0');
      expect(await bridge.ask('core')).toMatchObject({
        ...USUAL_BUILD,
        regionSamples: 8192,
        maxCommonDelaySamples: 952,
      });
      const tooLarge = { socket: join(folder, 'frames'), taps: 41, dimensions: 1, basis: '00010000' };
      await expect(bridge.ask('frames', tooLarge)).rejects.toThrow('does not fit');
    });

    test('doctor tells its sizes, and a calibration command without the FPGA mode', async () => {
      const env = { ...process.env, FADEBENCH_UHD_BRIDGE: await mockBridge(), FADEBENCH_HOME: folder };
      const args = ['doctor', '--radio', 'uhd:type=mock,convolve=fpga'];
      const { stdout } = await runCli(args, { env, prefix: ISOLATED });
      expect(stdout).toMatch(
        /Convolution +ok +on the FPGA: up to 40 taps, \d+ basis functions, 8192 samples/,
      );
      expect(stdout).toContain("fadebench calibrate --radio 'uhd:type=mock'");
    });

    test("plays a run, and the core's output has the scenario's gain", async () => {
      const { status, stderr, read } = await runOnMock('');
      expect(status, stderr).toBe(0);
      const { simulated, usrp } = JSON.parse(read('run.json'));
      expect([simulated, usrp.fpga, usrp.counts.outputClipped]).toEqual([true, true, 0]);
      const { input, output } = usrp.levels;
      const { inputAttenuatorDb, inputCableDb, outputCableDb, outputAttenuatorDb } = usrp.settings;
      const lossDb = inputAttenuatorDb + inputCableDb + outputCableDb + outputAttenuatorDb;
      expect(output.measuredDbm - input.measuredDbm - lossDb).toBeCloseTo(-70, 1);
      expect(read('events.jsonl')).not.toMatch(/"lost|"rejected/);
    });

    test('a packet lost on the way to the FPGA costs one frame, and is logged', async () => {
      const { stderr, read } = await runOnMock(',lost_packet=21');
      const events = read('events.jsonl').trim().split('\n').map(JSON.parse);
      expect(
        events.filter(({ type }) => type.includes('lost')),
        stderr,
      ).toMatchObject([{ count: 1 }]);
    });

    test('refuses a stock image, a block of another version, and a link that does not fit', async () => {
      expect((await runOnMock(',image=stock')).stderr).toMatch(
        /has no Fadebench block; .* for the host mode/,
      );
      expect((await runOnMock(',image=newer')).stderr).toMatch(/of version 2, and this release needs 1/);
      const { status, stderr } = await runOnMock('', [{ delayNs: 0 }, { delayNs: 3000 }]);
      expect([status, stderr]).toEqual([2, expect.stringContaining("exceed the FPGA's 40")]);
    });
  },
);

testWith(uhd)('the real bridge offers the host mode on a device without RFNoC blocks', async () => {
  const device = await loopbackDevice(join(folder, 'loopback'), { convolve: 'fpga' });
  const flags = ['--radio', device.radio, '--out', join(folder, 'refused')];
  const { status, stderr } = await runCli(['run', 'one-path', ...flags], device.options);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/has no Fadebench block; .* for the host mode/),
  ]);
});
