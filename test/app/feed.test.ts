import { createSocket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { chromium, openBench } from '../support/browser.ts';
import { testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';

const HOSTILE = '<b>Ego</b>';
const eventually = (read) => expect.poll(read, { timeout: 90_000 });

testWith(chromium)(
  'an antenna is bound to a fed vehicle, which the run and its replay then show',
  async () => {
    const { page, url, home, errors, axe, close } = await openBench();
    const script = await connectBench(url);
    const enter = async (label, text) => {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press('Tab');
    };
    await page.getByRole('navigation').getByText('Feed').click();
    await page.getByText('The feed is off').waitFor();
    await page.getByLabel('Protocol').selectOption('json');
    await enter('Port', '0');
    await page.getByRole('button', { name: 'Follow the feed' }).click();
    await page.getByText('No pose yet').waitFor();
    await page.getByRole('combobox', { name: 'Scenario' }).selectOption('bundled:left-turn');

    const port = Number((await script.call('feed.view')).health.address.split(':').at(-1));
    const udp = createSocket('udp4');
    const timer = setInterval(() => {
      const timeS = performance.now() / 1000;
      const vehicles = [
        { id: 1, name: HOSTILE, x: -40 + 10 * Math.sin(timeS / 2), y: -1.75, headingDeg: 0 },
        { id: 2, name: 'lorry', x: 10, y: 4.4, headingDeg: 180, lengthM: 12, widthM: 2.5, heightM: 4 },
      ];
      const scenery = [{ id: 3, kind: 'building', x: -25, y: 25, lengthM: 30, widthM: 15 }];
      udp.send(JSON.stringify({ version: 1, timeS, vehicles, scenery }), port, '127.0.0.1');
    }, 16);
    onTestFinished(() => void (clearInterval(timer), udp.close()));
    await page.getByRole('cell', { name: HOSTILE }).waitFor();
    await page.getByText('not in the feed').waitFor();
    await enter('Id or name', HOSTILE);
    await page.getByText('not in the feed').waitFor({ state: 'detached' });
    await enter('Duration', '600');
    await eventually(() => JSON.parse(readFileSync(join(home, 'feed.json'), 'utf8'))).toMatchObject({
      version: 1,
      durationS: 600,
      bindings: [{ end: 'rx', to: HOSTILE }],
    });
    expect(await axe()).toEqual([]);

    await page.getByRole('button', { name: 'Run with the feed' }).click();
    await page.getByText('Behind a vehicle').waitFor();
    expect(await page.getByLabel('Seek in the scenario').isDisabled()).toBe(true);
    await script.call('live.seek', { timeS: 0 });
    await expect(script.call('feed.configure', {})).rejects.toThrow('a run is in progress');
    await eventually(async () => (await script.call('live.status')).health.elapsedS).toBeGreaterThan(1.2);
    const { run } = await script.call('live.status');
    const { startS } = await script.call('records.open', { run });
    const shownAt = async (s) => (await script.call('records.snapshot', { run, atS: startS + s })).vehicles;
    const whileLive = [await shownAt(1), await shownAt(0.2)];
    expect(whileLive[0].map(({ id }) => id)).toEqual([HOSTILE, 'lorry']);
    expect(whileLive[0][0].x).not.toBe(whileLive[1][0].x);
    expect((await script.call('feed.view')).delayMs.median).toBeGreaterThan(0);
    await script.call('live.stop');
    await eventually(async () => (await script.call('live.status')).state).toBe('stopped');
    expect([await shownAt(1), await shownAt(0.2)]).toEqual(whileLive);
    const { events } = await script.call('records.events', { run, after: 0 });
    expect(events.map(({ type }) => type)).not.toContain('seek');
    expect((await script.call('records.scene', { run })).buildings).toHaveLength(1);
    expect(errors).toEqual([]);
    script.close();
    await close();
  },
);
