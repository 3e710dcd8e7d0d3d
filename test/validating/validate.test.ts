import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/core/math/random.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { importScenario } from '../../src/main/importing/import.ts';
import { RadioLink } from '../../src/main/radios/virtual/radio-link.ts';
import { startRadioServer } from '../../src/main/radios/virtual/radio-server.ts';
import { validate } from '../../src/main/validating/validate.ts';
import { cliJson, runCli, spawnRadio } from '../support/cli.ts';
import { data, dataPath, scratchFolder, testWith } from '../support/outside.ts';
import { loadedOf, relativeError } from './support.ts';

const folder = scratchFolder();
const validated = async (name, options) => validate(await loadScenario(name), options);
const failed = ({ checks }) => checks.filter(({ passed }) => !passed).map(({ name }) => name);

function expectAccurate(result) {
  expect(result.passed).toBe(true);
  for (const key of ['pdpErrorDb', 'dsdErrorDb', 'nmseDb']) expect(result[key], key).toBeLessThan(-60);
}

test.each([
  ['etsi-rural-los', 29.1, 72.8],
  ['etsi-urban-approaching-los', 75.1, 83.7],
  ['etsi-urban-crossing-nlos', 181.9, 133.6],
  ['etsi-highway-los', 59.4, 162.4],
  ['etsi-highway-nlos', 223.0, 325.3],
])('%s is emulated to −60 dB, and has the spreads of its table', async (name, delayNs, dopplerHz) => {
  const result = await validated(name, { durationS: 1 });
  expectAccurate(result);
  expect(relativeError(result.measured.rmsDelaySpreadNs, delayNs)).toBeLessThan(0.05);
  expect(relativeError(result.measured.rmsDopplerSpreadHz, dopplerHz)).toBeLessThan(0.05);
});

test('the crossing has an NMSE under −60 dB, and lies near its band of placements', async () => {
  const loaded = await loadScenario('crossing');
  const result = await validate(
    { ...loaded, scenario: { ...loaded.scenario, startS: 5 } },
    { durationS: 0.4, placements: 10 },
  );
  expect(result.passed).toBe(true);
  expect(result.nmseDb).toBeLessThan(-60);
  for (const { curves } of result.figures.plots.slice(2)) {
    const [, { y }, { low, high }] = curves;
    expect(high.every((edge, i) => edge > low[i])).toBe(true);
    expect(y.every((value, i) => value > 0.7 * low[i] && value < 1.3 * high[i])).toBe(true);
  }
});

testWith(data('scenes'))('Neukölln is emulated to −60 dB', async () => {
  const [map, traffic] = ['.osm', '-geo.fcd.xml'].map((end) => dataPath('scenes', `neukolln${end}`));
  const { out } = await importScenario({ map, traffic, tx: 'tx', rx: 'rx', out: join(folder, 'n.yaml') });
  expectAccurate(await validated(out, { durationS: 0.5 }));
});

test.each([
  ['basis', 'NMSE'],
  ['delay', 'Delay profile'],
  ['doppler', 'Doppler spectrum'],
  ['frames', 'NMSE'],
])('the fault "%s" fails the check "%s"', async (fault, check) => {
  const result = await validated('etsi-highway-nlos', { durationS: 0.06, fault });
  expect(result.passed).toBe(false);
  expect(failed(result)).toContain(check);
  // 2π·f·2 ns, with f² a twelfth of the band's square on average.
  if (fault === 'delay')
    expect(result.nmseDb).toBeCloseTo(10 * Math.log10((2 * Math.PI * 2e-9 * 1e7) ** 2 / 12), 0);
});

/** A radio behind the protocol whose signal path is changed by `process`. */
async function otherRadio(process) {
  const sound = RadioLink.prototype.process;
  const spy = vi.spyOn(RadioLink.prototype, 'process').mockImplementation(function (request) {
    return process(request, (changed) => sound.call(this, changed), this);
  });
  const { radio, close } = await startRadioServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => (spy.mockRestore(), close()));
  return radio.endpoint;
}

const sixteenBits = (pairs, fullScale) =>
  pairs.map((value) => (Math.round((value / fullScale) * 32767) * fullScale) / 32767);

test('a radio with 16-bit samples, delays of its own and a turned phase is aligned, and passes', async () => {
  const [before, after] = [37, 100];
  const radio = await otherRadio((request, process, link) => {
    const input = { start: request.input.start + before, pairs: sixteenBits(request.input.pairs, 60) };
    const skipped = Math.max(0, after - request.outputStart);
    // Its pipeline holds on to the frames that it still needs.
    const { buffer } = link.playout;
    const { releasedRegions } = buffer;
    buffer.releasedRegions = 0;
    const output = process({ ...request, input, outputStart: request.outputStart - after + skipped });
    buffer.releasedRegions = releasedRegions;
    return sixteenBits(
      output.map((_, i) => (i % 2 ? output[i - 1] : -output[i + 1])),
      60e-4,
    );
  });
  const result = await validated('one-path', { durationS: 0.06, radio });
  expectAccurate(result);
  expect(result.timeOffsetSamples).toBe(after);
  expect(result.systemDelayNs - result.designDelayNs).toBeCloseTo(50 * (before + after), 2);
});

test('a radio that is 0.1 dB too weak fails, since gain is not aligned away', async () => {
  const radio = await otherRadio((request, process) =>
    process(request).map((value) => value * 10 ** (-0.1 / 20)),
  );
  const result = await validated('one-path', { durationS: 0.01, radio });
  expect(result.gainErrorDb).toBeCloseTo(-0.1, 2);
  expect(failed(result)).toContain('NMSE');
});

test('noise fails the check, but the thresholds keep it out of the spreads', async () => {
  const random = new Random('noise');
  const radio = await otherRadio((request, process) =>
    process(request).map((value) => value + 5e-4 * random.normal()),
  );
  const { passed, intended, measured, figures } = await validated('one-path', { durationS: 0.06, radio });
  expect(passed).toBe(false);
  expect(measured.meanGainDb - intended.meanGainDb).toBeGreaterThan(0.5);
  for (const { curves } of figures.plots.slice(2))
    expect(relativeError(curves[1].y[0], curves[0].y[0])).toBeLessThan(0.1);
});

test('a silent radio is an error, not a result', async () => {
  const radio = await otherRadio((request, process) => process(request).fill(0));
  await expect(validated('one-path', { durationS: 0.01, radio })).rejects.toThrow('hears nothing');
});

test('a Rice tap shows its K-factor, on a link of 300 km', async () => {
  const taps = [{ delayNs: 1e6, fading: 'rice', kFactorDb: 6, dopplerHz: 2000 }];
  const { passed, measured } = await validate(loadedOf({ model: 'tdl', taps }), { durationS: 0.3 });
  expect(passed).toBe(true);
  expect(Math.abs(measured.kFactorDb - 6)).toBeLessThan(0.7);
});

test('the command validates a radio in another process, reports, and exits with 1 on a fault', async () => {
  const { url } = await spawnRadio();
  const report = join(folder, 'report.html');
  const result = await cliJson([
    'validate',
    'one-path',
    '--duration',
    0.06,
    '--radio',
    url,
    '--report',
    report,
  ]);
  expectAccurate(result);
  expect(result).toMatchObject({ radio: url, simulated: true });
  expect(readFileSync(report, 'utf8')).toMatch(/no analogue noise.*Passed.*Doppler spectrum, difference/s);
  const faulty = await runCli(['validate', 'one-path', '--duration', 0.01, '--fault', 'delay', '--json']);
  expect([faulty.status, JSON.parse(faulty.stdout).passed]).toEqual([1, false]);
  const refused = await runCli(['validate', 'one-path', '--radio', 'uhd:addr=127.0.0.1']);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('has no sample port')]);
});
