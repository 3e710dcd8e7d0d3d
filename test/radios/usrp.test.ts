import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { saveRows } from '../../src/main/calibrating/profile-store.ts';
import { parseRadio } from '../../src/main/radios/address.ts';
import { readRecord, recordOf, reported } from '../engine/support.ts';
import { runCli, scenarioFile, spawnCli, until } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';
import { applied, eventsIn, fadingLink, largestError, noiseFile, readPairs } from './support.ts';

const folder = scratchFolder();
const withUhd = testWith(uhd);
const STEP = 1 / 32767;
/** The default bench: 41 dB + 31 dB of loss, −5 dBm and +3 dBm at full scale. */
const DIGITAL_GAIN_DB = 64;
// The whole lead is in the radio before its clock starts, so a busy machine loses no frame.
const BASE = { durationS: 0.0512, emulator: { leadMs: 1000 }, links: [fadingLink(-66)] };
const SLOW = { ...BASE, durationS: 600, radio: { bandwidthHz: 0.5e6 } };
const input = noiseFile(folder, 'input.cf32', 1_024_000);
let runs = 0;

const nextFolder = () => join(folder, `run-${runs}`);

async function start(scenario, args = {}, ...flags) {
  const own = nextFolder();
  runs++;
  const [out, sent] = [join(own, 'record'), join(own, 'sent.cf32')];
  const device = await loopbackDevice(own, { rx_file: input, tx_file: sent, ...args });
  const file = scenarioFile(folder, scenario);
  const cli = spawnCli(['run', file, '--radio', device.radio, '--out', out, ...flags], device.options);
  const sending = () => until(() => existsSync(sent) && statSync(sent).size > 0);
  return { ...cli, device, file, out, sent, sending };
}

withUhd(
  "a run through libuhd transmits what apply gives, to the converter's step and at its latency",
  async () => {
    const run = await start(BASE, {}, '--latency-ms', 5, '--json');
    const { status, stdout, stderr } = await run.ended;
    expect(status, stderr).toBe(0);
    const wanted = await applied(run.file, input);
    const sent = readPairs(run.sent);
    const [latency, gain] = [2 * 100_000, 10 ** (DIGITAL_GAIN_DB / 20)];
    expect(largestError(new Float32Array(wanted.length), wanted, gain)).toBeGreaterThan(0.1);
    expect(largestError(sent.subarray(latency), wanted, gain)).toBeLessThan(0.51 * STEP);
    expect(
      sent.subarray(0, latency).some(Boolean) || sent.subarray(latency + wanted.length).some(Boolean),
    ).toBe(false);

    const { manifest, rows, events } = await readRecord(run.out);
    expect(manifest).toMatchObject({
      state: 'finished',
      simulated: true,
      clock: 'free',
      calibration: { profile: null },
    });
    expect(manifest.usrp).toMatchObject({
      latencySamples: 100_000,
      tuned: { rxRateHz: 20e6, txRateHz: 20e6, txHz: 5.9e9, txLoHz: 5.94e9, rxLoHz: 5.94e9 },
      budget: { digitalGainDb: DIGITAL_GAIN_DB },
      // Uniform noise of peak 0.2 is at −15.7 dBFS.
      levels: { input: { setDbm: -21, measuredDbm: expect.closeTo(-20.4, 0), clipped: false } },
    });
    expect(JSON.parse(stdout)).toMatchObject({ framesSent: 0, per: null, regions: 200, lostRegions: 0 });
    expect([rows, events.filter(({ severity }) => severity === 'error')]).toEqual([[], []]);
    expect(run.device.state()).toMatchObject({ transmitting: false, tx: { gainDb: 0 } });
  },
);

withUhd(
  'an overflow, an underflow and a lost lock are events, and the latency holds after them',
  async () => {
    const run = await start(BASE, { overflow_at: 204_800, underflow_at: 900_000, unlock_at: 600_000 });
    expect((await run.ended).stdout).toMatch(/1 overflow, 1 underflow, 1 lost lock/);
    const { events, manifest } = await readRecord(run.out);
    expect(events.map(({ type }) => type)).toEqual(
      expect.arrayContaining(['overflow', 'underflow', 'unlocked']),
    );
    expect(manifest.usrp.counts).toMatchObject({ lostSamples: 12_345, latePackets: 1 });
    const [wanted, sent] = [await applied(run.file, input), readPairs(run.sent).subarray(2 * 400_000)];
    expect(sent.subarray(2 * 204_800, 2 * 217_145).some(Boolean)).toBe(false);
    const after = 2 * 520_000;
    expect(
      largestError(sent.subarray(after), wanted.subarray(after), 10 ** (DIGITAL_GAIN_DB / 20)),
    ).toBeLessThan(STEP);
  },
);

withUhd('too much input is warned of first; clipping and fades below the resolution are told', async () => {
  const loud = await start({ ...BASE, links: [fadingLink(-40)] }, {}, '--input-attenuator-db', 30);
  const faint = await start({ ...BASE, links: [fadingLink(-150)] });
  expect((await loud.ended).stderr).toMatch(/^warning: the radio's input would get -11.0 dBm.*at least 4 dB/);
  const { manifest, types } = await readRecord(loud.out);
  expect([types.includes('clipped'), manifest.usrp.levels.output.clipped]).toEqual([true, true]);
  await faint.ended;
  expect((await readRecord(faint.out)).types).toContain('below-resolution');
});

withUhd('a killed bridge and a device that falls silent fail the run, and its record is whole', async () => {
  const [killed, silent] = [await start(SLOW), await start(SLOW, { silent_at: 10_000 })];
  await killed.sending();
  const { pid } = killed.child;
  process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGKILL');
  for (const [run, cause] of [
    [killed, /the UHD bridge was ended by SIGKILL/],
    [silent, /the receiver has stopped: ERROR_CODE_TIMEOUT/],
  ]) {
    expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
    const { manifest, types } = await readRecord(run.out);
    expect([manifest.state, manifest.error, types.at(-1)]).toEqual([
      'failed',
      expect.stringMatching(cause),
      'failed',
    ]);
  }
});

withUhd('the transmitter goes quiet when the engine is killed or interrupted', async () => {
  for (const signal of ['SIGKILL', 'SIGINT']) {
    const run = await start(SLOW);
    await run.sending();
    run.child.kill(signal);
    await run.ended;
    const state = await until(() => {
      try {
        return run.device.state();
      } catch {
        return undefined;
      }
    });
    expect(state).toMatchObject({ transmitting: false, tx: { gainDb: 0 } });
    expect(eventsIn(run.out).at(-1).type === 'stopped').toBe(signal === 'SIGINT');
  }
});

withUhd('the profile for the LO is applied at the start, and named in the record', async () => {
  const row = (loHz, re) => ({ loHz, gainDb: 15, re, im: -0.25, measuredAt: new Date().toISOString() });
  const radio = { serial: 'LOOP01', name: 'loopback', simulated: true };
  await saveRows(join(nextFolder(), 'home'), radio, { txDc: [row(5.93e9, 0.25), row(5.95e9, 0.75)] });
  const run = await start({ ...SLOW, durationS: 0.05 });
  await run.ended;
  expect(run.device.state().tx.dcCorrection).toEqual([0.5, -0.25]);
  const { calibration, usrp } = (await readRecord(run.out)).manifest;
  expect(calibration).toMatchObject({ profile: { serial: 'LOOP01' }, corrections: { txDc: { re: 0.5 } } });
  // These blocks are shorter than the meter's window.
  expect(Math.abs(usrp.levels.input.measuredDbm + 20.2)).toBeLessThan(0.5);
});

withUhd('a pause is silent, and the channel goes on where it stood', async () => {
  const sent = join(folder, 'paused.cf32');
  const device = await loopbackDevice(join(folder, 'paused'), { rx_file: input, tx_file: sent });
  for (const [name, value] of Object.entries(device.isolatedEnv)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const options = { clockMode: 'lockstep', radio: { address: parseRadio(device.radio, 'radio') } };
  const { manifest } = await recordOf(folder, { ...SLOW, durationS: 1.536 }, options, async (run) => {
    const paused = reported(run, 'paused');
    run.play();
    run.once('report', () => run.pause());
    await paused;
    const bytes = statSync(sent).size;
    await until(() => statSync(sent).size > bytes + 8 * 100_000);
    run.play();
  });
  expect(manifest.summary).toMatchObject({ regions: 6000 });
  const signal = readPairs(sent);
  const loud = Array.from({ length: signal.length / 512 }, (_, i) =>
    signal.subarray(512 * i, 512 * (i + 1)).some(Boolean),
  );
  expect(loud.filter((isLoud, i) => isLoud && !loud[i - 1])).toHaveLength(2);
  expect(loud.filter(Boolean).length).toBeGreaterThanOrEqual(6000);
  expect(loud.filter(Boolean).length).toBeLessThanOrEqual(6002);
});

withUhd('what cannot run gets one message and leaves no record', async () => {
  const cases = [
    [BASE, { absent: 1 }, [], 1, /UHD finds no device .*fadebench doctor/],
    [
      { ...BASE, radio: { sampleRateHz: 23.04e6 } },
      {},
      [],
      2,
      /gives 22.2222222 MS\/s for 23.04 MS\/s.*master_clock_rate/,
    ],
    [{ ...BASE, radio: { carrierHz: 28e9 } }, {}, [], 2, /radio.carrierHz: the USRP gets no nearer/],
    [BASE, {}, ['--tx-channel', 1], 1, /1 transmit channels/],
    [BASE, {}, ['--fast'], 2, /real time only/],
  ];
  for (const [scenario, args, flags, status, cause] of cases) {
    const run = await start(scenario, { ...args, rx_file: 'none' }, ...flags);
    expect(await run.ended).toMatchObject({ status, stderr: expect.stringMatching(cause) });
    expect(existsSync(run.out)).toBe(false);
  }
  const env = { ...process.env, FADEBENCH_HOME: folder, FADEBENCH_UHD_BRIDGE: join(folder, 'none') };
  const { stderr } = await runCli(['run', 'one-path', '--radio', 'uhd:type=loopback'], { env, cwd: folder });
  expect(stderr).toMatch(/is not built; build it with: make -C .*uhd-bridge/);
});
