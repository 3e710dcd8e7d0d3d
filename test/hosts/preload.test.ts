// The built preload and the built page in Chromium, joined to the desktop host as Electron's IPC would join them.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { IPC } from '../../src/api/ipc.ts';
import { chromium, newPage } from '../support/browser.ts';
import { testWith } from '../support/outside.ts';
import { openDesktop } from './desktop-support.ts';

/** Runs in the page. Like the sandbox, it offers `electron` and no other module. */
function sandboxRequire(name) {
  if (name !== 'electron') throw new Error(`module not found: ${name}`);
  const listeners = [];
  window.fromHost = (channel, ...args) =>
    listeners.filter(([name]) => name === channel).forEach(([, listener]) => listener({}, ...args));
  return {
    contextBridge: { exposeInMainWorld: (key, api) => (window[key] = api) },
    ipcRenderer: {
      on: (...entry) => listeners.push(entry),
      send: (...args) => void window.toHost(...args),
      invoke: (...args) => window.askHost(...args),
    },
    webUtils: { getPathForFile: (file) => (file.name === 'on-disk.yaml' ? '/lab/on-disk.yaml' : '') },
  };
}

testWith(chromium)('the page works through the preload, with its menu and through a reload', async () => {
  const { electron, seen, service, window, fromPage, click } = await openDesktop();
  const page = await newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.route('**', async (route) => {
    const response = await seen.fetch(`fadebench://app${new URL(route.request().url()).pathname}`);
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
  });
  const { ipcMain } = electron;
  await page.exposeFunction('toHost', (channel, ...args) => ipcMain.emit(channel, fromPage(), ...args));
  await page.exposeFunction('askHost', (channel, path) => ipcMain.handlers.get(channel)(fromPage(), path));
  let delivered;
  for (const channel of [IPC.reply, IPC.menu]) {
    seen.toPage.on(channel, (...args) => {
      // A message to a page that is going away is lost.
      delivered = page.evaluate((all) => globalThis.fromHost(...all), [channel, ...args]).catch(() => null);
    });
  }
  const preload = readFileSync(window.options.webPreferences.preload, 'utf8');
  await page.addInitScript(`if (location.host) ((require) => {${preload}\n})(${sandboxRequire})`);

  await page.goto('http://127.0.0.1/');
  expect(await page.evaluate(() => Object.keys(globalThis.fadebench))).toEqual([
    'send',
    'onReply',
    'onMenu',
    'handleOf',
  ]);
  await page.getByRole('button', { name: 'Use the dark theme' }).click();
  await expect.poll(() => service.settings.values.theme, { timeout: 60_000 }).toBe('dark');
  await page.reload();
  await page.getByRole('button', { name: 'Use the light theme' }).waitFor();

  const handleOf = (name) => page.evaluate((name) => globalThis.fadebench.handleOf(new File([], name)), name);
  expect(await handleOf('made-up.yaml')).toBeNull();
  expect(service.files.pathOf((await handleOf('on-disk.yaml')).id)).toMatch(/lab.on-disk\.yaml$/);

  await page.evaluate(() =>
    document.body.appendChild(Object.assign(document.createElement('input'), { id: 'field' })).focus(),
  );
  await page.keyboard.type('b');
  for (const [label, value] of [
    ['Undo', ''],
    ['Redo', 'b'],
  ]) {
    click(label);
    await delivered;
    expect(await page.inputValue('#field')).toBe(value);
  }
  click('Keyboard shortcuts');
  await page.getByRole('dialog').waitFor();
  expect(errors).toEqual([]);
  await page.close();
});
