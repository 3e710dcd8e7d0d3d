import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { NO_CORRECTIONS } from '../../src/core/calibration/corrections.ts';
import { openUsrpTarget } from '../../src/main/radios/usrp/calibration-target.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';

const folder = scratchFolder();
const withUhd = testWith(uhd);
const RATE_HZ = 20e6;

function amplitudeAt(pairs, hz) {
  let [re, im] = [0, 0];
  for (let n = 0; n < pairs.length / 2; n++) {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((-2 * Math.PI * hz * n) / RATE_HZ));
    re += pairs[2 * n] * cos - pairs[2 * n + 1] * sin;
    im += pairs[2 * n] * sin + pairs[2 * n + 1] * cos;
  }
  return Math.hypot(re, im) / (pairs.length / 2);
}

withUhd('a tone shows leakage and image where they belong, and the corrections remove them', async () => {
  const impairments = { tx_dc_re: 0.03, tx_iq_re: 0.04, loop_db: 0 };
  const device = await loopbackDevice(join(folder, 'tone'), impairments);
  for (const [name, value] of Object.entries(device.isolatedEnv)) vi.stubEnv(name, value);
  const target = await openUsrpTarget({ args: device.args, rxChannel: 0, txChannel: 0 });
  try {
    expect(target.identity).toMatchObject({ serial: 'LOOP01', simulated: true });
    const tuning = { txLoHz: 5.9e9, rxLoHz: 5.899e9 };
    expect(await target.tune(tuning, 'internal')).toEqual(tuning);
    expect(await target.setGains({ txGainDb: 40, rxGainDb: 3 })).toEqual({ txGainDb: 31.5, rxGainDb: 3 });
    await target.transmit({ kind: 'tone', offsetHz: 0.4e6, amplitude: 0.5 });
    const lines = async () => {
      const pairs = await target.capture(4000);
      return [1.4e6, 1e6, 0.6e6].map((hz) => amplitudeAt(pairs, hz));
    };
    expect(await lines()).toEqual([0.51, 0.03, 0.01].map((value) => expect.closeTo(value, 4)));
    const [txDc, txIq] = [-0.03, -0.04].map((value) => ({ re: value / 1.04, im: 0 }));
    await target.setCorrections({ ...NO_CORRECTIONS, txDc, txIq });
    expect(await lines()).toEqual([0.5, 0, 0].map((value) => expect.closeTo(value, 4)));
    await target.transmit({ kind: 'feed-through' });
    expect((await lines())[0]).toBeCloseTo(0, 4);
  } finally {
    await target.close();
    vi.unstubAllEnvs();
  }
  expect(device.state()).toMatchObject({ readings: 3, transmitting: false, tx: { gainDb: 0 } });
});

withUhd("UHD's own tool calibrates the loopback device, which loads the file at a tune", async () => {
  const device = await loopbackDevice(join(folder, 'tool'), { seed: 3 });
  await device.tool('uhd_cal_tx_dc_offset', '--freq_start', 5.9e9, '--freq_stop', 5.9e9);
  expect(device.state().readings).toBeGreaterThan(100);
  expect(readdirSync(device.calFolder)).toEqual(['tx_dc_LOOP01.cal']);
  for (const [name, value] of Object.entries(device.isolatedEnv)) vi.stubEnv(name, value);
  await (await openUsrpTarget({ args: device.args, rxChannel: 0, txChannel: 0 })).close();
  vi.unstubAllEnvs();
  expect(device.state().tx.leakageDbfs).toBeLessThan(-55);
});
