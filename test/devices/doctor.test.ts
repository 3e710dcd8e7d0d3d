import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, spawnRadio } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';

const folder = scratchFolder();
const BARE = { env: { PATH: folder, FADEBENCH_HOME: folder, FADEBENCH_UHD_BRIDGE: join(folder, 'none') } };

async function doctor(options, ...flags) {
  const { status, stdout } = await runCli(['doctor', '--json', ...flags], options);
  return { status, ...Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.name, check])) };
}

test('on a bare machine it names what mends each absence, and contacts no stored radio', async () => {
  writeFileSync(join(folder, 'radio.json'), JSON.stringify({ version: 1, address: 'uhd:type=loopback' }));
  const found = await doctor(BARE);
  expect(found).toMatchObject({ status: 0, SUMO: { state: 'absent', mend: 'sudo apt-get install sumo' } });
  expect(found['UHD bridge'].mend).toMatch(/^sudo apt-get install .*libuhd-dev.* && make -C .*uhd-bridge/);
  expect(found.Radio).toBeUndefined();
});

test('a damaged set-up is a failure that names its file and key', async () => {
  const home = join(folder, 'damaged');
  mkdirSync(home);
  writeFileSync(join(home, 'radio.json'), '{"version": 1, "usrp": {"txGainDb": "high"}}');
  const found = await doctor(BARE, '--home', home);
  expect([found.status, found['Home folder'].found]).toEqual([
    1,
    expect.stringMatching(/radio.json: usrp.txGainDb/),
  ]);
});

test('it tells an endpoint that answers from one that has gone', async () => {
  const radio = await spawnRadio();
  expect((await doctor(BARE, '--radio', radio.url)).Radio.found).toMatch(/answers, as a simulated radio/);
  radio.child.kill('SIGKILL');
  await radio.ended;
  expect(await doctor(BARE, '--radio', radio.url)).toMatchObject({ status: 1, Radio: { state: 'failed' } });
});

testWith(uhd)('it opens the USRP that is named, and says when there is none', async () => {
  const device = await loopbackDevice(join(folder, 'usrp'));
  expect(await doctor(device.options, '--radio', device.radio)).toMatchObject({
    status: 0,
    Radio: { state: 'ok', found: expect.stringContaining('serial LOOP01') },
    Calibration: { state: 'warning', mend: expect.stringContaining('fadebench calibrate') },
  });
  expect(await doctor(device.options, '--radio', `${device.radio},absent=1`)).toMatchObject({
    status: 1,
    Radio: {
      found: expect.stringMatching(/^UHD finds no device/),
      mend: 'check its power, cable and address',
    },
  });
});
