import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { calibrationFor } from '../../src/main/calibrating/profiles.ts';
import { openUsrpTarget } from '../../src/main/radios/usrp/calibration-target.ts';
import { cliJson, runCli } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';
import { pointAt } from './support.ts';

const folder = scratchFolder();
const pairOf = ({ re, im }) => [expect.closeTo(re, 5), expect.closeTo(im, 5)];

/** The device's truth after a tune, at which libuhd loads its .cal files. */
async function stateAt(device, loHz) {
  for (const [name, value] of Object.entries(device.isolatedEnv)) vi.stubEnv(name, value);
  onTestFinished(vi.unstubAllEnvs);
  const target = await openUsrpTarget({ args: device.args, rxChannel: 0, txChannel: 0 });
  await target.tune({ txLoHz: loHz, rxLoHz: loHz }, 'internal');
  await target.close();
  return device.state();
}

/**
 * Runs one of UHD's utilities up to 5.9 GHz, and returns its readings for one frequency. It begins to read while
 * it still computes its tone, and the stand-in does not wait, so it gets a run-up of other frequencies.
 */
async function utility(device, name, line) {
  for (const points of [3, 9, 27]) {
    await device.tool(
      name,
      '--freq_start',
      5.9e9 - 1e6 * (points - 1),
      '--freq_stop',
      5.9e9,
      '--freq_step',
      1e6,
    );
    const { readings } = device.state();
    if ((await stateAt(device, 5.9e9)).tx[line] < -60) return readings / points;
  }
  throw new Error(`${name} found no correction`);
}

testWith(uhd)(
  "it goes as deep as UHD's utilities in a fifth of their readings, and reads their files",
  async () => {
    const theirs = await loopbackDevice(join(folder, 'theirs'), { seed: 3 });
    const theirReadings =
      (await utility(theirs, 'uhd_cal_tx_dc_offset', 'leakageDbfs')) +
      (await utility(theirs, 'uhd_cal_tx_iq_balance', 'imageDbc'));
    const { tx: their } = await stateAt(theirs, 5.9e9);

    const ours = await loopbackDevice(join(folder, 'ours'), { seed: 3 });
    const { readings, simulated } = await cliJson(
      ['calibrate', '--radio', ours.radio, '--if', 0],
      ours.options,
    );
    const { tx, rx, ...state } = ours.state();
    expect([simulated, state]).toMatchObject([true, { readings, transmitting: false }]);
    expect(5 * readings).toBeLessThanOrEqual(theirReadings);
    expect(tx.leakageDbfs).toBeLessThanOrEqual(their.leakageDbfs);
    expect(tx.imageDbc).toBeLessThanOrEqual(their.imageDbc);
    expect(Math.max(rx.leakageDbfs + 10, rx.imageDbc)).toBeLessThan(-70);

    const files = readdirSync(theirs.calFolder)
      .filter((name) => name.endsWith('.cal'))
      .map((name) => join(theirs.calFolder, name));
    expect(await cliJson(['inspect', files[0]])).toMatchObject({
      format: 'uhd-cal',
      serial: 'LOOP01',
      line: 'txDc',
      toHz: 5.9e9,
    });
    await cliJson(['calibrate', '--import-uhd', ...files], theirs.options);
    const { corrections } = await calibrationFor(theirs.home, 'LOOP01', pointAt(5.9e9));
    expect([their.dcCorrection, their.iqCorrection]).toEqual([
      pairOf(corrections.txDc),
      pairOf(corrections.txIq),
    ]);
  },
);

testWith(uhd)('libuhd reads our files, and interpolates them as we do', async () => {
  // The virtual radio's corrections change with frequency, which the loopback device's do not.
  const device = await loopbackDevice(join(folder, 'export'), { serial: 'virtual-2' });
  const sweep = ['calibrate', '--seed', 2, '--sweep', '2e9:6e9:2e9', '--export-uhd', device.calFolder];
  const { exported } = await cliJson(sweep, device.options);
  expect(exported).toHaveLength(3);
  const { tx, rx } = await stateAt(device, 4.7e9);
  const { txDc, txIq, rxIq } = (await calibrationFor(device.home, 'virtual-2', pointAt(4.7e9))).corrections;
  expect([tx.dcCorrection, tx.iqCorrection, rx.iqCorrection]).toEqual([txDc, txIq, rxIq].map(pairOf));
  const again = await runCli(sweep, device.options);
  expect([again.status, again.stderr]).toEqual([2, expect.stringMatching('already exists')]);
});
