import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { chromium, openBench } from '../support/browser.ts';
import { testWith } from '../support/outside.ts';

testWith(chromium)('a study is cancelled, run on a scenario and exported', async () => {
  const { page, errors, axe, close } = await openBench();
  const button = (name) => page.getByRole('button', { name, exact: true });
  const frames = page.getByLabel('Frames', { exact: true });
  await page.getByRole('link', { name: 'Estimation' }).click();
  await frames.fill('1');
  await frames.blur();
  await page.getByRole('alert').getByText('>=2').waitFor();
  await frames.fill('1000000');
  await frames.blur();
  await button('Run the study').click();
  await page.getByText(/Frame \d+ of/).waitFor();
  await button('Cancel').click();

  await page.getByRole('combobox', { name: 'Study' }).selectOption('scenario');
  await frames.fill('6');
  await button('Run the study').click();
  await page.getByRole('heading', { name: 'Urban crossing' }).waitFor();
  await page
    .getByRole('img', { name: /Doppler/ })
    .first()
    .waitFor();
  expect(await axe()).toEqual([]);
  const [download] = await Promise.all([page.waitForEvent('download'), button('CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    '1,scenario,simulated,option,frames,,,,,,,6,,',
  );
  expect(errors).toEqual([]);
  await close();
});
