import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readRecord, TOO_HEAVY } from '../engine/support.ts';
import { chromium, openBench } from '../support/browser.ts';
import { scenarioFile } from '../support/cli.ts';
import { testWith } from '../support/outside.ts';

testWith(chromium)('a run too heavy asks first, and can keep its strongest paths', async () => {
  const { page, home, errors, axe, close } = await openBench();
  const button = (name) => page.getByRole('button', { name, exact: true });
  const records = () => (existsSync(join(home, 'runs')) ? readdirSync(join(home, 'runs')) : []);
  mkdirSync(join(home, 'scenarios'), { recursive: true });
  scenarioFile(join(home, 'scenarios'), { ...TOO_HEAVY, name: 'Crowded' });
  await page.getByRole('link', { name: 'Live' }).click();
  await page.reload();
  await page.getByRole('combobox').first().selectOption({ label: 'Crowded' });
  const dialog = page.getByRole('dialog', { name: 'Too heavy for this machine' });

  await button('Run').click();
  await dialog.waitFor();
  expect(await axe()).toEqual([]);
  await page.keyboard.press('Escape');
  expect(records()).toEqual([]);

  await button('Run').click();
  const kept = Number(/The (\d+) strongest paths.*of the power/s.exec(await dialog.innerText())[1]);
  await button('Keep the strongest').click();
  await page.getByText('Finished', { exact: true }).first().waitFor();
  const { manifest } = await readRecord(join(home, 'runs', records()[0]));
  expect([records().length, manifest.summary.maxActivePaths]).toEqual([1, kept]);
  expect(errors).toEqual([]);
  await close();
});
