import { join } from 'node:path';
import { expect } from 'vitest';
import { fadingLink, noiseFile } from '../radios/support.ts';
import { chromium, openBench } from '../support/browser.ts';
import { scratchFolder, testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';
import { loopbackDevice, uhd } from '../support/uhd.ts';

const folder = scratchFolder();

testWith(chromium, uhd)(
  'a USRP is set up, tested and kept, and its run shows levels and clipping',
  async () => {
    const device = await loopbackDevice(join(folder, 'usrp'), {
      rx_file: noiseFile(folder, 'input.cf32', 10_000),
    });
    const bench = await openBench({ env: device.isolatedEnv });
    const { page } = bench;
    const open = (name) => page.getByRole('link', { name }).click();
    const attenuator = page.getByLabel('Input attenuator');
    await open('Devices');
    await page.getByRole('row', { name: /UHD bridge OK/ }).waitFor();
    await page.getByLabel('Kind').selectOption('USRP');
    await page.getByLabel('Address').fill('master_clock_rate=200e6');
    await page.keyboard.press('Enter');
    await page.getByText(/name the USRP/).waitFor();
    await page.getByLabel('Address').fill(device.args);
    for (const [where, ending] of [
      ["On the USRP's FPGA", ',convolve=fpga'],
      ['On this computer', ''],
    ]) {
      await page.getByLabel('Convolution').selectOption({ label: where });
      expect(await page.getByLabel('Address').inputValue()).toBe(device.args + ending);
    }
    await attenuator.fill('30');
    await page.keyboard.press('Tab');
    await page.getByRole('row', { name: /Radio input .11\.0.dBm/ }).waitFor();
    await page.getByRole('button', { name: 'Save and test' }).click();
    await page.getByText(/serial LOOP01/).waitFor();
    expect(await bench.axe()).toEqual([]);

    await bench.restart();
    await open('Live');
    await page
      .getByRole('alert')
      .getByText(/more than -15 dBm damages it/)
      .waitFor();
    const script = await connectBench(bench.url);
    const draft = { version: 1, durationS: 600, radio: { bandwidthHz: 0.5e6 }, links: [fadingLink(-30)] };
    await script.call('live.start', { scenario: { id: 'bundled:crossing', draft } });
    const levels = page.getByRole('region', { name: 'USRP levels' });
    await levels.getByText(/dBm, clipped/).waitFor();
    await page.getByRole('banner').getByText('Simulated').waitFor();
    await page
      .getByText(/samples clipped at the output/)
      .first()
      .waitFor();
    expect([await bench.axe(), bench.errors]).toEqual([[], []]);
    script.close();
  },
);
