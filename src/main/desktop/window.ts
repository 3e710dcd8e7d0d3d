import type { BrowserWindow } from 'electron';
import { packagePath } from '../files/package-root.ts';
import { DISCARD_CHANGES, KEEP, KEEPS_CRASHING, QUIT_MID_RUN } from './dialogs.ts';
import type { ElectronApi } from './electron.ts';
import { CLIPBOARD_ITEMS } from './menu.ts';

/** After this many crashes within the period, the user is asked instead. */
const RELOADS = { most: 3, periodMs: 60_000 };

export function createWindow({ BrowserWindow, Menu }: ElectronApi): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Fadebench',
    ...{ width: 1360, height: 800, minWidth: 960, minHeight: 600 },
    show: false,
    webPreferences: {
      preload: packagePath('out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (isEditable) Menu.buildFromTemplate(CLIPBOARD_ITEMS).popup({ window });
    else if (selectionText) Menu.buildFromTemplate([{ role: 'copy' }]).popup({ window });
  });
  return window;
}

/** Quitting closes the window first, so this covers both. */
export function askBeforeClosing(
  { dialog }: ElectronApi,
  window: BrowserWindow,
  isRunning: () => boolean,
): void {
  let stage: 'open' | 'asking' | 'agreed' = 'open';
  window.on('close', async (event) => {
    if (stage === 'agreed' || !isRunning()) return;
    event.preventDefault();
    if (stage === 'asking') return;
    stage = 'asking';
    // The blocking dialog would hold up the run's record.
    const { response } = await dialog.showMessageBox(window, QUIT_MID_RUN);
    stage = response === KEEP ? 'open' : 'agreed';
    if (stage === 'agreed' && !window.isDestroyed()) window.close();
  });

  // Where a browser asks about unsaved changes, Electron would refuse to close or reload without a word.
  let discards = false;
  let isClosing = false;
  window.on('close', (event) => (isClosing = !event.defaultPrevented));
  window.webContents.on('did-finish-load', () => (discards = false));
  window.webContents.on('will-prevent-unload', async (event) => {
    if (discards) return event.preventDefault();
    const again = isClosing ? () => window.close() : () => window.webContents.reload();
    isClosing = false;
    discards = (await dialog.showMessageBox(window, DISCARD_CHANGES)).response !== KEEP;
    if (!discards) stage = 'open';
    else if (!window.isDestroyed()) again();
  });
}

export function reloadAfterCrashes({ app, dialog }: ElectronApi, window: BrowserWindow): void {
  let crashesMs: number[] = [];
  const reload = (): unknown => window.isDestroyed() || window.webContents.reload();
  window.webContents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const nowMs = performance.now();
    crashesMs = [...crashesMs.filter((atMs) => nowMs - atMs < RELOADS.periodMs), nowMs];
    // Not from within the event, in which Electron is still taking the old process down.
    if (crashesMs.length <= RELOADS.most) setTimeout(reload);
    else if ((await dialog.showMessageBox(window, KEEPS_CRASHING)).response === KEEP) reload();
    else app.quit();
  });
}
