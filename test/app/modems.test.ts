import { join } from 'node:path';
import { expect } from 'vitest';
import { plugIn } from '../modems/support.ts';
import { chromium, openBench } from '../support/browser.ts';
import { scratchFolder, testWith, tool } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';

const HOSTILE = '<img/src=x/onerror=alert(1)>';
const folder = scratchFolder();

testWith(chromium, tool('python3'))(
  'a serial modem is set up with a live preview, and logged in a run',
  async () => {
    const path = join(folder, 'tty');
    const device = await plugIn(path);
    const { page, url, errors, axe, close } = await openBench();
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const shows = (region, text) =>
      page.getByRole('region', { name: region }).getByText(text).first().waitFor();
    await page.getByRole('link', { name: 'Modems' }).click();
    await press('Add a modem');
    await page.getByLabel('Connection').selectOption('command');
    await page.getByText('A browser cannot set this').waitFor();
    await page.getByLabel('Connection').selectOption('serial');
    await page.getByLabel('Port', { exact: true }).fill(path);
    await press('Save and connect');
    await shows('Raw input', 'Nothing has come yet');

    await device.write(Buffer.alloc(300, Buffer.of(0x80, 0, 0xf8, 0x78, 0xfe)));
    await page.getByText('baud rate of 115200 looks wrong').waitFor();
    const say = (numbers) =>
      device.write(numbers.map((seq) => `\r\n${HOSTILE} got ${seq} at -71.5\r\n`).join(''));
    await say([...Array(40).keys()]);
    await shows('Raw input', HOSTILE);
    await page.getByLabel('Pattern of a line').fill('{sender} got {seq} at {rssi}');
    await shows('Decoded frames', '−71.5');
    await say([40, 41, 43]);
    await shows('Reception', '25.0');
    await shows('Senders', HOSTILE);
    expect(await axe()).toEqual([]);

    const script = await connectBench(url);
    const draft = { version: 1, durationS: 600, links: [{ channel: { model: 'paths', paths: [{}] } }] };
    const { run } = await script.call('live.start', { scenario: { id: 'bundled:crossing', draft } });
    await page.getByText('A run is using the modems').waitFor();
    const statistics = () => script.call('records.statistics', { run });
    await expect.poll(async () => (await statistics()).per, { timeout: 90_000 }).toBe(1);
    await device.unplug();
    await page.getByText('Outage: the port is gone').waitFor();
    expect(errors).toEqual([]);
    script.close();
    await close();
  },
);
