import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProfile } from '../../src/main/calibrating/profile-store.ts';
import { truthOf, worstOf } from '../calibration/support.ts';
import { chromium, openBench, serveBench } from '../support/browser.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';

const folder = scratchFolder();
const eventually = (read) => expect.poll(read, { timeout: 90_000 });
const profileBadge = (page) => page.getByRole('status', { name: 'Profile' }).innerText();
const levelOf = async (page, line) =>
  Number((await page.getByRole('row', { name: line }).locator('.badge').innerText()).replace('−', '-'));

async function tabTo(page, control) {
  await control.waitFor();
  const isFocused = () => control.evaluate((element) => element === element.ownerDocument.activeElement);
  for (let presses = 0; presses < 60 && !(await isFocused()); presses++) await page.keyboard.press('Tab');
  expect(await isFocused()).toBe(true);
}

async function enterScreen(page) {
  await tabTo(page, page.getByRole('link', { name: 'Calibration' }));
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Start the test tone' }).waitFor();
}

testWith(chromium)(
  'the keyboard alone calibrates and saves, and a restart finds the profile applied',
  async () => {
    const bench = await openBench();
    const { page, home, errors, axe } = bench;
    const { keyboard } = page;
    let script = await connectBench(bench.url);
    const view = () => script.call('calibration.view');
    const txDc = async () => (await view()).corrections.txDc;
    await enterScreen(page);
    await tabTo(page, page.getByRole('checkbox', { name: /impaired front end/ }));
    await keyboard.press('Space');
    await keyboard.press('o');
    await eventually(() => levelOf(page, 'TX LO')).toBeGreaterThan(-30);
    expect(await profileBadge(page)).toBe('No profile');

    for (const key of ['PageUp', 'PageUp', 'ArrowLeft', 'Shift+ArrowRight']) await keyboard.press(key);
    await eventually(txDc).toEqual({ re: 0.0191, im: 0 });
    await tabTo(page, page.getByLabel('Transmit Q offset, typed'));
    await keyboard.type('-0.008');
    await keyboard.press('Tab');
    await eventually(() => levelOf(page, 'TX LO')).toBeLessThan(-60);
    await keyboard.press('Control+z');
    await eventually(txDc).toEqual({ re: 0.0191, im: 0 });
    await keyboard.press('b');
    await eventually(txDc).toEqual({ re: 0.0191, im: -0.008 });
    expect(await profileBadge(page)).toBe('Unsaved');

    await keyboard.press('a');
    await page.getByText('The strongest line reads').waitFor();
    await keyboard.press('Control+s');
    await eventually(() => profileBadge(page)).toBe('Profile applied');
    const { corrections } = await view();
    expect(worstOf(truthOf(1, corrections))).toBeLessThan(-70);
    expect((await readProfile(home, 'virtual-1')).tables.txDc[0].beforeDbc).toBeGreaterThan(-30);
    expect([errors, await axe()]).toEqual([[], []]);

    await bench.restart();
    script = await connectBench(bench.url);
    await enterScreen(page);
    await page.getByRole('region', { name: 'Profile of virtual-1' }).waitFor();
    await keyboard.press('o');
    await eventually(() => levelOf(page, 'RX image')).toBeLessThan(-70);
    expect([await profileBadge(page), (await view()).corrections]).toEqual(['Profile applied', corrections]);
    const { run } = await script.call('live.start', {
      scenario: { id: 'bundled:rural' },
      durationS: 0.01,
      fast: true,
    });
    const { calibration } = JSON.parse(readFileSync(join(home, 'runs', run, 'run.json'), 'utf8'));
    expect(calibration).toMatchObject({ profile: { serial: 'virtual-1', revision: 1 }, corrections });
    await bench.close();
  },
);

testWith(chromium, uhd)('typed levels steer a USRP, whose own receiver then finishes the work', async () => {
  const device = await loopbackDevice(join(folder, 'usrp'), { seed: 5 });
  const { page, url, errors, close } = await openBench({ env: device.isolatedEnv });
  const script = await connectBench(url);
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  await page.getByRole('link', { name: 'Calibration' }).click();
  await page.getByRole('combobox', { name: /^Radio/ }).selectOption('uhd');
  await page.getByLabel('Device arguments').fill(device.args);
  await page.getByLabel('Readings come from').selectOption('typed');
  await click('Start the test tone');
  for (const [label, dbm] of [
    ['Tone, 5941.01 MHz', '-10'],
    ['TX LO, 5940 MHz', '-40'],
    ['TX image', '-50'],
  ])
    await page.getByLabel(label).fill(dbm);
  await page.keyboard.press('Enter');
  await eventually(() => script.call('calibration.view')).toMatchObject({
    trace: [{ txDc: -30, txIq: -40 }],
    corrections: { txDc: { re: expect.closeTo(0.0316, 3) }, txIq: { re: 0.04 } },
  });
  await expect(script.call('live.start', { scenario: { id: 'bundled:rural' } })).rejects.toThrow(
    'close it there first',
  );
  await click('Close radio');
  await click('Discard and close');

  await page.getByLabel('Readings come from').selectOption('internal');
  await click('Start the test tone');
  await click('Automatic');
  await page.getByText('The strongest line reads').waitFor();
  await click('Save');
  await eventually(() => profileBadge(page)).toBe('Profile applied');
  await click('Close radio');
  await page.getByRole('region', { name: 'Profile of LOOP01' }).waitFor();
  await eventually(() => device.state().tx.imageDbc).toBeLessThan(-70);
  expect([device.state().transmitting, errors]).toEqual([false, []]);
  await close();
});

test('a sweep is saved as it goes, and its table leaves and returns as a .cal file', async () => {
  const { call, upload, download } = await connectBench((await serveBench()).url);
  await call('calibration.open', (await call('calibration.settings')).setup);
  await expect(call('calibration.save')).rejects.toThrow('nothing has been corrected yet');
  expect(await call('calibration.sweep', { fromHz: 5.88e9, toHz: 5.92e9, stepHz: 40e6 })).toHaveLength(2);
  const { reading, unsaved } = await call('calibration.read');
  expect([worstOf(reading.dbc) < -70, unsaved]).toEqual([true, false]);
  const through = await call('calibration.mode', { mode: 'feed-through' });
  expect(Object.keys(through.plan.linesHz)).toEqual(['rxDc', 'rxIq']);

  const [{ tables }] = await call('calibration.profiles');
  const exported = await call('calibration.exportUhd', { serial: 'virtual-1', line: 'txIq' });
  const { id } = await upload(exported.name, await (await download(exported)).arrayBuffer());
  await call('calibration.remove', { serial: 'virtual-1' });
  expect(await call('calibration.profiles')).toEqual([]);
  await call('calibration.importUhd', { file: id });
  const [imported] = await call('calibration.profiles');
  expect(imported.tables.txIq).toMatchObject(
    tables.txIq.map(({ loHz, re, im }) => ({ loHz, re, im, gainDb: null })),
  );
});
