import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { FrontEnd } from '../../src/core/front-end/front-end.ts';
import { impairmentsOf } from '../../src/core/front-end/impairments.ts';
import { tone } from '../../src/core/front-end/oscillator.ts';
import { Random } from '../../src/core/math/random.ts';
import { FrontEndPort } from '../../src/main/radios/virtual/front-end-port.ts';
import { levelAt } from '../meters/fake-analyser.ts';
import { cliJson, runCli, scenarioFile } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { pointAt, truthOf } from './support.ts';

const ZERO = { re: 0, im: 0 };
const IDEAL = { tx: { image: ZERO, leak: ZERO }, rx: { image: ZERO, leak: ZERO } };
const folder = scratchFolder();

test("the transmitter corrects as UHD's FPGA code does in simulation, to a converter step", () => {
  const words = (corrections) => {
    const pairs = Float32Array.of(10_000 / 32_768, 4000 / 32_768);
    new FrontEnd(IDEAL, { ...NO_CORRECTIONS, ...corrections }).transmit(pairs);
    return [...pairs].map((value) => value * 32_768);
  };
  const txIq = { re: 0.1, im: 0.05 };
  expect(words({ txIq })).toEqual([11_000, 4500]);
  const [i, q] = words({ txIq, txDc: { re: 0.01, im: -0.01 } });
  expect(Math.max(Math.abs(i - 11_327), Math.abs(q - 4172))).toBeLessThanOrEqual(1);
});

test('the closed form gives the lines that the samples show, with any corrections', () => {
  const part = fc.double({ min: -0.1, max: 0.1, noNaN: true });
  const value = fc.record({ re: part, im: part });
  const corrections = fc.record({ txDc: value, txIq: value, rxDc: value, rxIq: value });
  const property = fc.property(fc.nat(), corrections, (seed, set) => {
    const frontEnd = new FrontEnd(impairmentsOf(seed, pointAt(5.9e9)), set);
    const [tx, rx] = [tone(2000, 0.0505, 0.5), tone(2000, 0.0505, 0.5)];
    expect(frontEnd.transmit(tx) + frontEnd.receive(rx, new Random(seed))).toBe(0);
    const seen = { txDc: [tx, 0], txIq: [tx, -0.0505], rxDc: [rx, 0], rxIq: [rx, -0.0505] };
    for (const [line, [pairs, cycles]] of Object.entries(seen)) {
      const amplitude = 10 ** ((levelAt(pairs, cycles) - levelAt(pairs, 0.0505)) / 20);
      expect(Math.abs(amplitude - 10 ** (truthOf(seed, set)[line] / 20))).toBeLessThan(2e-4);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the converters have 14 and 16 bits, and count what they clip', () => {
  const frontEnd = new FrontEnd(IDEAL, NO_CORRECTIONS);
  const [sent, heard] = [Float32Array.of(1.5, -1.5, 0.1, 1e-5), Float32Array.of(1.5, -1.5, 0.1, 0.3)];
  expect([frontEnd.transmit(sent), frontEnd.receive(heard, new Random(1))]).toEqual([2, 2]);
  expect([...sent].map((value) => value * 2 ** 15)).toEqual([32_767, -32_768, 3277, 0]);
  expect([...heard].map((value) => value * 2 ** 13).every(Number.isInteger)).toBe(true);
});

test('clipping in a run is an event, once a second and at the end', async () => {
  const plan = {
    designs: [{ taps: 4, maxCommonDelaySamples: 0, sampleRateHz: 20e6 }],
    scenario: { links: [{ id: 'a', modem: { txPowerDbm: 0 } }] },
  };
  const settings = { impairments: IDEAL, corrections: NO_CORRECTIONS, ifHz: 0, peakGainsDb: [-20] };
  const port = new FrontEndPort({ exchange: async ({ input }) => input.pairs }, plan, settings);
  const input = { start: 0, pairs: new Float32Array(20).fill(1) };
  const counts = [];
  for (const [elapsedS, last] of [[0], [0.3], [0.6, true]]) {
    await port.exchange({ link: 0, input, outputStart: 0, outputSamples: 10, noiseFigureDb: 5, seed: 1 });
    counts.push(port.events({ elapsedS, timeS: 0 }, last).map(({ type, count }) => `${type} ${count}`));
  }
  expect(counts).toEqual([['clipped 20'], [], ['clipped 40']]);
});

test('a run applies and names the profile; without it or an IF, 64-QAM frames are lost', async () => {
  const home = join(folder, 'home');
  const channel = { model: 'paths', paths: [{ delayNs: 0, dopplerHz: 0, gainDb: -94 }] };
  const modem = { rateMbps: 27, frameBytes: 1000, framesPerSecond: 1000 };
  const scenario = scenarioFile(folder, {
    durationS: 0.1,
    radio: { noiseFigureDb: 6 },
    links: [{ channel, modem }],
  });
  const run = (...flags) => cliJson(['run', scenario, '--fast', '--home', home, ...flags], { cwd: folder });
  const manifestOf = ({ runDir }) =>
    JSON.parse(readFileSync(join(folder, runDir.replace(folder, ''), 'run.json'), 'utf8'));

  const { profile, points } = await cliJson(['calibrate', '--radio', 'virtual', '--seed', 2, '--home', home]);
  const ideal = await run();
  expect([ideal.per, ideal.warnings, manifestOf(ideal).frontEnd]).toEqual([0, [], undefined]);
  expect((await run('--front-end', 2, '--uncalibrated')).per).toBeGreaterThan(0.3);

  const calibrated = await run('--front-end', 2);
  expect([calibrated.per, calibrated.warnings]).toEqual([0, []]);
  expect(Math.abs(calibrated.meanRssiDbm - ideal.meanRssiDbm)).toBeLessThan(1.2);
  expect(manifestOf(calibrated).calibration).toMatchObject({
    profile: { serial: 'virtual-2', file: profile, revision: 1 },
    corrections: points[0].corrections,
  });

  const other = await run('--front-end', 4, '--front-end-if', 40e6);
  expect([other.per, other.warnings]).toEqual([0, [expect.stringMatching(/for other devices: "virtual-2"/)]]);
  const refused = await runCli(['run', scenario, '--front-end', 4, '--front-end-if', 1e6, '--home', home], {
    cwd: folder,
  });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching('half the sample rate')]);
});
