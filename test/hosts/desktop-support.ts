import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { IPC } from '../../src/api/ipc.ts';
import { startDesktop } from '../../src/main/desktop/host.ts';
import { scratchFolder } from '../support/outside.ts';
import { fakeElectron } from './fake-electron.ts';

const scratch = scratchFolder();

export const allItems = (menu) => menu.flatMap((item) => [item, ...allItems(item.submenu ?? [])]);

/** The desktop host on the fake, with the real service. It quits when the test ends. */
export async function openDesktop() {
  const { electron, seen } = fakeElectron();
  const home = mkdtempSync(join(scratch, 'home-'));
  const { service, quit } = await startDesktop(electron, home);
  onTestFinished(quit);
  const { window } = seen;
  const contents = window.webContents;
  const fromPage = () => ({ sender: contents, senderFrame: contents.mainFrame });

  /** Does what the preload does for a new page, and returns its way to call: the whole reply. */
  function connect(pageId = 'page') {
    let nextId = 0;
    electron.ipcMain.emit(IPC.connect, fromPage(), pageId);
    return (command, input) =>
      new Promise((resolve) => {
        const id = nextId++;
        seen.toPage.on(
          IPC.reply,
          (to, text) => to === pageId && JSON.parse(text).id === id && resolve(JSON.parse(text)),
        );
        electron.ipcMain.emit(IPC.request, fromPage(), pageId, JSON.stringify({ id, command, input }));
      });
  }
  const click = (label) =>
    allItems(seen.menu)
      .find((item) => item.label?.startsWith(label))
      .click();
  return { electron, seen, home, service, quit, window, contents, fromPage, connect, click };
}
