import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeLongRecord } from '../../bench/long-record.ts';
import { chromium, openBench } from '../support/browser.ts';
import { testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';
const eventually = (read) => expect.poll(read, { timeout: 90_000 });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const points = async (page) =>
  Number(await page.getByRole('img', { name: /^RSSI against/ }).getAttribute('data-points'));
const state = (page) => page.getByRole('status', { name: "The bench's state" }).innerText();

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await download.path());
}

testWith(chromium)(
  'a run is steered by keyboard, and goes on through a frozen view and a reload',
  async () => {
    const { page, url, errors, axe, close } = await openBench();
    const script = await connectBench(url);
    const status = () => script.call('live.status');
    const elapsedS = async () => (await status()).health.elapsedS;
    // Parked cars, so that it lasts as long as the test needs.
    const vehicles = ['a', 'b'].map((id, i) => ({ id, waypoints: [[0, 40 * i, 0]] }));
    const links = [{ tx: { vehicle: 'a' }, rx: { vehicle: 'b' }, channel: { model: 'geometric' } }];
    const draft = { version: 1, name: HOSTILE, durationS: 600, scene: { vehicles }, links };
    await page.keyboard.press('Alt+2');
    await page.getByText('Nothing is running').waitFor();
    await script.call('live.start', { scenario: { id: 'bundled:crossing', draft } });
    await eventually(() => points(page)).toBeGreaterThan(20);
    await page.getByText('Line of sight').waitFor();
    await page.getByRole('banner').getByText('Simulated').waitFor();
    await page.getByRole('banner').getByText(HOSTILE).waitFor();

    await page.keyboard.press('f');
    await page.getByText('View frozen').waitFor();
    const runOn = async () => eventually(elapsedS).toBeGreaterThan((await elapsedS()) + 0.7);
    await runOn();
    const frozenPoints = await points(page);
    await runOn();
    expect(await points(page)).toBe(frozenPoints);

    await page.reload();
    await eventually(() => points(page)).toBeGreaterThan(frozenPoints);
    await eventually(async () =>
      Number(await page.getByRole('img', { name: 'Delay profile' }).getAttribute('data-columns')),
    ).toBeGreaterThan(10);
    expect(await state(page)).toContain('Running');

    await page.keyboard.press('b');
    await eventually(() => state(page)).toContain('Bypass');
    await page.keyboard.press('Space');
    await eventually(() => state(page)).toContain('Paused');
    await page
      .getByRole('list', { name: /Events/ })
      .getByText('paused')
      .waitFor();
    await page.getByRole('slider').fill('300');
    await eventually(async () => (await status()).health.timeS).toBeCloseTo(300, 2);
    expect(await axe()).toEqual([]);
    await page.keyboard.press('Shift+S');
    await eventually(() => state(page)).toContain('Stopped');
    await button(page, 'Replay').waitFor();
    expect(errors).toEqual([]);
    await close();
  },
);

testWith(chromium)(
  'runs are searched, overlaid, measured, renamed, exported and replayed after a restart',
  async () => {
    const bench = await openBench({ theme: 'dark' });
    const { page, errors, axe } = bench;
    const script = await connectBench(bench.url);
    for (const [seed, name] of [HOSTILE, '=1+1'].entries()) {
      await script.call('live.start', {
        scenario: { id: 'bundled:highway' },
        seed,
        durationS: 1,
        fast: true,
        label: { name },
      });
      await eventually(async () => (await script.call('live.status')).state).toBe('finished');
    }
    await bench.restart();
    await page.getByRole('link', { name: 'Runs', exact: true }).click();
    const rows = page.getByRole('region', { name: /Statistics/ }).locator('tbody tr');
    await page.getByRole('checkbox', { name: `Overlay ${HOSTILE}` }).check();
    await eventually(() => rows.locator('th').allInnerTexts()).toEqual(['=1+1', HOSTILE]);
    await page.getByRole('img', { name: 'RSSI against time' }).hover();
    expect(await axe()).toEqual([]);
    expect(String(await downloaded(page, 'Report'))).toContain('Comparison of 2 runs');

    await page.getByRole('searchbox').fill('ONERROR');
    await page.getByRole('region', { name: 'Recorded runs' }).getByRole('link').click();
    await eventually(() => rows.count()).toBe(1);
    await page.getByLabel('From (s)').fill('0.5');
    await page.keyboard.press('Enter');
    await eventually(() => rows.locator('td').first().innerText()).toBe('50');
    expect(
      String(await downloaded(page, 'CSV'))
        .trim()
        .split('\n'),
    ).toHaveLength(51);
    expect(String((await downloaded(page, 'PNG')).subarray(1, 4))).toBe('PNG');

    await button(page, 'Edit name and notes').click();
    await page.getByRole('dialog').getByLabel('Notes', { exact: true }).fill('Roof mount');
    await button(page, 'Save').click();
    await page.getByText(/Roof mount/).waitFor();
    await button(page, 'Replay').click();
    await page.getByRole('img', { name: 'The scene from above' }).waitFor();
    await eventually(() => points(page)).toBe(100);
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(errors).toEqual([]);
    await bench.close();
  },
);

testWith(chromium)('a long record is drawn with a point a pixel at most, down to single frames', async () => {
  const { page, home, errors, close } = await openBench();
  await writeLongRecord(join(home, 'runs'), 100_000);
  await page.getByRole('link', { name: 'Runs', exact: true }).click();
  await page.getByRole('cell', { name: '100,000' }).waitFor();
  await eventually(() => points(page)).toBeGreaterThan(400);
  expect(await points(page)).toBeLessThan(1280);
  await page.getByRole('group', { name: /RSSI and PER/ }).focus();
  for (let i = 0; i < 18; i++) await page.keyboard.press('+');
  await eventually(() => points(page)).toBeLessThan(70);
  expect(errors).toEqual([]);
  await close();
});
