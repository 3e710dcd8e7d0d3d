import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { chromium, openBench } from '../support/browser.ts';
import { testWith } from '../support/outside.ts';

testWith(chromium)('a channel is validated, budgeted, swept, exported and replaced by a table', async () => {
  const { page, errors, axe, close } = await openBench();
  const click = (role, name) => page.getByRole(role, { name, exact: true }).click();
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), click('button', name)]);
    return readFileSync(await download.path(), 'latin1');
  };
  await click('link', 'Validate');
  await page.getByRole('combobox', { name: 'Scenario' }).selectOption('bundled:one-path');
  await page.getByLabel('Duration').fill('0.11');
  await page.keyboard.press('Control+Enter');
  await page.getByText('Passed').waitFor();
  await page.getByText('Simulated, without analogue noise').waitFor();
  expect(await page.getByRole('img', { name: 'Delay profile, measured' }).getAttribute('data-columns')).toBe(
    '2',
  );
  expect(await axe()).toEqual([]);
  await page.getByLabel('Fault').selectOption('doppler');
  await click('button', 'Validate');
  await page.getByText('Failed').waitFor();
  expect(await saved('Report')).toMatch(/Failed.*Doppler shift flipped/s);

  await click('link', 'Error budget');
  await page.getByText('60.0 Mbit/s').waitFor();
  await page.getByLabel('Acceleration').fill('9000');
  await page.keyboard.press('Enter');
  await page.getByText(/set regionUs to \d+ or less/).waitFor();

  await click('link', 'Sensitivity');
  await page.getByLabel('Frames a level').fill('10');
  await page.getByLabel('Step').fill('14');
  await click('button', 'Measure');
  await page.getByText('Level at 10 % PER').waitFor();
  expect(await saved('CSV')).toMatch(/^level_dbm,.*\n-98,[^,]*,10,10,1,/);

  await click('link', 'Channel files');
  expect(await saved('Export')).toMatch(/^MATLAB 5.0/);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('button', 'Choose a file…')]);
  await chooser.setFiles({
    name: 'own.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('delay_ns,power_db,doppler_hz\n0,0,50\n'),
  });
  await page.waitForURL(/scenarios\/edit/);
  expect(errors).toEqual([]);
  await close();
});
