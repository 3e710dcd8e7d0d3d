import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { loadScenario } from '../../src/main/files/scenarios.ts';
import { straightRoad, syntheticDrive } from '../field/support.ts';
import { chromium, openBench } from '../support/browser.ts';
import { cliJson, scenarioFile } from '../support/cli.ts';
import { scratchFolder, testWith } from '../support/outside.ts';

const home = scratchFolder();

testWith(chromium)('a drive is compared, fitted, saved and reported', async () => {
  const road = { durationS: 3, speedMps: 50 };
  const { log, track } = syntheticDrive(home, { ...road, exponent: 2.6, gainDb: -3, sigmaDb: 2 });
  const run = ['run', scenarioFile(home, straightRoad(road)), '--fast', '--out', join(home, 'runs', 'lab')];
  const [{ page, errors, axe, close }] = await Promise.all([openBench({ home }), cliJson(run)]);
  const button = (name) => page.getByRole('button', { name });
  const choose = async (name, file) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name).click()]);
    await chooser.setFiles(file);
  };
  await page.getByRole('link', { name: 'Compare' }).click();
  await choose(/^Receiver log/, log);
  await page.getByText('add a GPX, NMEA or CSV track').waitFor();
  await choose(/^Track/, track);
  await page.getByText('has no georeference').waitFor();
  await page.getByLabel('Origin latitude').fill('0');
  await page.getByLabel('Origin longitude').fill('10');
  await page.keyboard.press('Tab');
  await page.getByRole('img', { name: 'Map of the difference' }).waitFor();
  expect(await page.getByRole('region', { name: 'Lab less field', exact: true }).innerText()).toMatch(
    /RSSI bias\s+1\d\.\d\d\sdB/,
  );
  expect(await axe()).toEqual([]);

  await button('Fit the model').click();
  await button('Save as a scenario').click();
  await page.getByText('Saved among your scenarios').waitFor();
  const { scenario } = await loadScenario(join(home, 'scenarios', 'drive-2.6-1-fitted.yaml'));
  expect(Math.abs(scenario.links[0].channel.parameters.direct.exponent - 2.6)).toBeLessThan(0.15);
  const [download] = await Promise.all([page.waitForEvent('download'), button('Report').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('The model fitted to the drive');

  await button('Make a scenario').click();
  await page.getByLabel("The sender's latitude").fill('0.0001, 10');
  await page.keyboard.press('Enter');
  await page.getByText('as drive-2.6-1.yaml').waitFor();
  expect([await axe(), errors]).toEqual([[], []]);
  await close();
});
