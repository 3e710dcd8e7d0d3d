import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { RECORD_FILES } from '../../src/main/runs/folder.ts';
import { chromium, openBench } from '../support/browser.ts';
import { data, dataPath, testWith } from '../support/outside.ts';
import { connectBench } from '../support/script-client.ts';

const HOSTILE = '<img src=x onerror=alert(1)>';
const PATIENT = { timeout: 60_000 };

async function start() {
  const bench = await openBench();
  const { page, home } = bench;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  return Object.assign(bench, {
    button,
    field,
    map: page.getByRole('img', { name: 'Map of the scene' }),
    saved: (name) => readFileSync(join(home, 'scenarios', name), 'utf8'),
    async type(name, text) {
      await field(name).fill(text);
      await field(name).press('Tab');
    },
    async saveAs(name) {
      await page.keyboard.press('Control+s');
      await field('File name').fill(name);
      await page.keyboard.press('Enter');
      await page.getByText(`${name}.yaml`).first().waitFor();
    },
    drop: (files) =>
      page.evaluate((dropped) => {
        const dataTransfer = new DataTransfer();
        for (const [name, text] of Object.entries(dropped)) dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      }, files),
    async finish() {
      expect(bench.errors).toEqual([]);
      await bench.close();
    },
  });
}

const runFile = (home, name) =>
  readFileSync(join(home, 'runs', readdirSync(join(home, 'runs'))[0], name), 'utf8');

testWith(chromium)('a first start leads to a running demo in one click', async () => {
  const { page, button, axe, finish } = await start();
  await page.getByRole('img', { name: 'Map of Urban crossing', exact: true }).waitFor();
  expect(await axe()).toEqual([]);
  await button('Run the demo').click();
  await page.getByRole('heading', { name: 'Live', exact: true }).waitFor();
  await page.getByText('Running', { exact: true }).first().waitFor();
  await finish();
});

testWith(chromium, data('scenes'))('Neukölln is imported, edited, saved, reopened and run', async () => {
  const { page, home, button, field, map, type, drop, saveAs, saved, axe, finish } = await start();
  const textOf = (name) => readFileSync(dataPath('scenes', name), 'utf8');
  await page.getByRole('link', { name: 'Runs' }).click();
  await drop({ 'neukolln.txt': textOf('neukolln.osm'), trace: textOf('neukolln-geo.fcd.xml') });
  await page.getByRole('combobox', { name: /^Transmitter/ }).selectOption('tx');
  await page.getByRole('combobox', { name: /^Receiver/ }).selectOption('rx');
  await page.getByRole('heading', { name: 'Warnings' }).waitFor();
  expect(await axe()).toEqual([]);
  await button('Create the scenario').click();
  await map.waitFor();
  await saveAs('first');
  const imported = saved('first.yaml');

  await type('Transmit power (dBm)', '17');
  await button('Building').click();
  for (const [x, y] of [
    [100, 100],
    [160, 100],
    [160, 150],
    [100, 100],
  ])
    await map.click({ position: { x, y } });
  await type('Height (m)', '33');
  const cornerX = await field('x 2 (m)').inputValue();
  const box = await map.boundingBox();
  await page.mouse.move(box.x + 160, box.y + 100);
  await page.mouse.down();
  await page.mouse.move(box.x + 200, box.y + 100, { steps: 3 });
  await page.mouse.up();
  expect(Number(await field('x 2 (m)').inputValue())).toBeGreaterThan(Number(cornerX) + 5);
  expect(await axe()).toEqual([]);
  await page.keyboard.press('Control+z');
  expect(await field('x 2 (m)').inputValue()).toBe(cornerX);
  await page.keyboard.press('Control+s');
  await page.getByText('Unsaved', { exact: true }).waitFor({ state: 'detached' });

  const oldLines = new Set(imported.split('\n'));
  const lines = saved('first.yaml').split('\n');
  expect(lines.filter((line) => oldLines.has(line)).join('\n')).toBe(imported);
  expect(lines.filter((line) => !oldLines.has(line))).toEqual([
    '    modem: { txPowerDbm: 17 }',
    expect.stringContaining(`[${cornerX}, `),
    '      heightM: 33',
  ]);

  await button('Gallery').click();
  await button('Edit neukolln').click();
  await type('Frame length (bytes)', '120');
  expect(await field('Transmit power (dBm)').inputValue()).toBe('17');
  await button('Run…').click();
  await field('Operator').fill('Bench 2');
  await type('Duration (s)', '0.2');
  await button('Start').click();
  await page.getByText('Finished', { exact: true }).first().waitFor();
  const ran = parse(runFile(home, RECORD_FILES.scenario));
  expect(ran).toMatchObject({ durationS: 0.2, links: [{ modem: { txPowerDbm: 17, frameBytes: 120 } }] });
  expect(ran.scene.buildings.at(-1).heightM).toBe(33);
  await finish();
});

testWith(chromium)('a scene is drawn and reshaped by keyboard alone', async () => {
  const { page, button, map, saveAs, saved, finish } = await start();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await button('New scene').press('Enter');
  await map.waitFor();
  await press('b', 'Enter', 'ArrowRight', 'Enter', 'ArrowUp', 'Enter', 'Enter');
  await press('ArrowRight', '.', 'Shift+ArrowDown', 'i', 'Escape', 'Escape');
  await press('t', 'Enter', 'Escape', 'Delete', 'p', 'Enter', 'r', 'Enter');
  await saveAs('keys');
  const { scene, links } = parse(saved('keys.yaml'));
  expect(scene.buildings[0].outline).toHaveLength(4);
  expect(scene.buildings[0].outline[0]).toEqual([1, 18.9]);
  expect(scene.trees).toBeUndefined();
  expect(links[0].rx).toEqual({ position: scene.poles[0].position, heightM: 4 });
  await finish();
});

testWith(chromium)('errors stand beside their fields, and unsaved edits are not lost', async () => {
  const bench = await start();
  const { page, home, button, field, type, axe, finish } = bench;
  const design = page.getByRole('region', { name: 'Derived design' });
  await button('New paths').click();
  await type('Delay 2 (ns)', '1500');
  await design.getByText('1,500 ns').waitFor();
  await page.getByRole('tab', { name: 'Radio' }).click();
  await type('Carrier (GHz)', '900');
  await page.getByRole('alert').getByText('Must be at most 300, not 900').waitFor();
  expect(await field('Carrier (GHz)').getAttribute('aria-invalid')).toBe('true');
  expect(await axe()).toEqual([]);

  await page.getByRole('link', { name: 'Runs' }).click();
  await page.keyboard.press('Alt+1');
  await button('Edit Rural bend').click();
  await page.getByRole('dialog', { name: 'Save your edits?' }).getByText('Cancel').click();
  await button('Continue editing').click();
  const kept = () =>
    readdirSync(join(home, 'drafts')).map((name) => readFileSync(join(home, 'drafts', name), 'utf8'));
  await expect.poll(kept, PATIENT).toEqual([expect.stringContaining('900000000000')]);
  await page.reload();
  expect(await field('Delay 2 (ns)').inputValue()).toBe('1500');
  await bench.restart();
  await button('Restore').click();
  await button('Show').click();
  expect(await field('Carrier (GHz)').inputValue()).toBe('900');
  await finish();
});

testWith(chromium)('a broken scenario gives one error, and names stay text', async () => {
  const { page, home, button, field, drop, type, saved, axe, finish } = await start();
  const dialogs = [];
  page.on('dialog', (dialog) => dialogs.push(dialog.message()) && dialog.dismiss());
  await button('Run the demo').waitFor();
  await drop({
    'broken.yaml': 'version: 1\nlinks:\n  - channel: { model: paths, paths: [{ gainDB: 3 }] }\n',
  });
  const notices = page.getByRole('region', { name: 'Notices' }).locator('.note');
  await expect
    .poll(() => notices.allInnerTexts(), PATIENT)
    .toEqual(['broken.yaml:3:40: links[0].channel.paths[0].gainDB: unknown key; did you mean gainDb?']);

  mkdirSync(join(home, 'scenarios'));
  const text = `version: 1\nname: "${HOSTILE}"\nlinks: [{ channel: { model: paths, paths: [{}] } }]\n`;
  writeFileSync(join(home, 'scenarios', 'odd.yaml'), text);
  writeFileSync(join(home, 'scenarios', 'cut.yaml'), 'version: 1\nlinks: [');
  await page.reload();
  await page
    .getByRole('article', { name: 'cut' })
    .getByText(/^cut\.yaml:2:\d+: this is not valid/)
    .waitFor();
  expect(await axe()).toEqual([]);
  await button(`Edit ${HOSTILE}`).click();
  await page.getByRole('heading', { name: HOSTILE, level: 2 }).waitFor();
  await page.getByRole('tab', { name: 'General' }).click();
  await type('Name', '=1+1');
  writeFileSync(join(home, 'scenarios', 'odd.yaml'), `${text}# changed meanwhile\n`);
  await button('Save').click();
  await button('Use another name').click();
  await field('File name').fill('sum');
  await page.keyboard.press('Enter');
  await page.getByText('Saved as').waitFor();
  expect([parse(saved('sum.yaml')).name, parse(saved('odd.yaml')).name]).toEqual(['=1+1', HOSTILE]);
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(saved('sum.yaml'));
  expect([dialogs, await page.locator('img[src=x]').count()]).toEqual([[], 0]);
  await finish();
});

/** The preload's bridge over the server's socket, with `menu` in place of the native menu. */
function fakeBridge() {
  const socket = new WebSocket(`ws://${location.host}/socket`);
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  const listeners = [];
  window.menu = (action) => listeners.forEach((listener) => listener(action));
  window.fadebench = {
    send: (request) => opened.then(() => socket.send(request)),
    onReply: (listener) => (socket.onmessage = ({ data }) => listener(data)),
    onMenu: (listener) => listeners.push(listener),
    handleOf: async () => null,
  };
}

testWith(chromium)("the desktop's menu opens, imports, undoes and saves", async () => {
  const { page, url, home, button, field, saved, finish } = await start();
  const menu = (action) => page.evaluate((sent) => window.menu(sent), action);
  const text = 'version: 1 # kept\nlinks: [{ channel: { model: paths, paths: [{ gainDb: -3 }] } }]\n';
  mkdirSync(join(home, 'scenarios'));
  writeFileSync(join(home, 'scenarios', 'own.yaml'), text);
  const script = await connectBench(url);
  const { id } = (await script.call('scenarios.list')).entries.find(({ origin }) => origin === 'own');
  script.close();
  await page.addInitScript(fakeBridge);
  await page.reload();

  await page.getByRole('link', { name: 'Runs' }).click();
  await menu({ type: 'import' });
  await button(/^Trace:/).waitFor();
  await page.getByRole('link', { name: 'Runs' }).click();
  await menu({ type: 'open-file', file: { id, name: 'own.yaml' } });
  await field('Gain 1 (dB)').fill('-8');
  await menu({ type: 'undo' });
  expect(await field('Gain 1 (dB)').inputValue()).toBe('-3');
  await menu({ type: 'redo' });
  await menu({ type: 'save' });
  await expect.poll(() => saved('own.yaml'), PATIENT).toBe(text.replace('-3', '-8'));
  await finish();
});
