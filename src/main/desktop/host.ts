import { mkdirSync } from 'node:fs';
import type { BrowserWindow } from 'electron';
import { IPC } from '../../api/ipc.ts';
import { isActive } from '../../api/live.ts';
import type { MenuAction } from '../../api/wire.ts';
import { Service } from '../service/service.ts';
import { fileDialogs } from './dialogs.ts';
import type { ElectronApi } from './electron.ts';
import { guardApp, guardSession, PAGE_URL } from './guards.ts';
import { type MenuActions, menuTemplate } from './menu.ts';
import { linkPage } from './page-link.ts';
import { askBeforeClosing, createWindow, reloadAfterCrashes } from './window.ts';

export interface Desktop {
  service: Service;
  /** Without a question: stops a run, closes its record and exits. */
  quit(): Promise<void>;
}

function followSettings(electron: ElectronApi, window: BrowserWindow, service: Service): void {
  const { dialog, Menu, nativeTheme, shell } = electron;
  const { files, home, settings } = service;
  const tellPage = (action: MenuAction): unknown =>
    window.isDestroyed() || window.webContents.send(IPC.menu, action);
  const complain = (message: string): unknown =>
    message && dialog.showMessageBox(window, { type: 'error', message });
  const actions: MenuActions = {
    tellPage,
    openRecent: (path) => tellPage({ type: 'open-file', file: files.grant(path) }),
    clearRecent: () => settings.update({ recentFiles: [] }).catch((error: Error) => complain(error.message)),
    showHome: () => shell.openPath(home).then(complain),
  };
  const apply = (): void => {
    const { theme, recentFiles } = settings.values;
    nativeTheme.themeSource = theme;
    const template = menuTemplate(recentFiles, actions, process.platform === 'darwin');
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  };
  settings.on('change', apply);
  apply();
}

function stayAwakeDuringRuns({ powerSaveBlocker }: ElectronApi, { live }: Service): void {
  let blocker: number | undefined;
  live.on('state', (state) => {
    if (isActive(state)) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });
}

/** Call it before Electron is ready. Resolves once the page has loaded; to nothing, in a second instance. */
export async function startDesktop(electron: ElectronApi, home: string): Promise<Desktop | undefined> {
  const { app } = electron;
  app.setName('Fadebench');
  if (!app.requestSingleInstanceLock()) return void app.quit();
  mkdirSync(home, { recursive: true });
  guardApp(electron);
  await app.whenReady();
  guardSession(electron);

  const window = createWindow(electron);
  const service = new Service(home, fileDialogs(electron.dialog, window, home));
  linkPage(electron.ipcMain, window.webContents, service);
  followSettings(electron, window, service);
  stayAwakeDuringRuns(electron, service);
  askBeforeClosing(electron, window, () => isActive(service.live.state));
  reloadAfterCrashes(electron, window);

  let quitting: Promise<void> | undefined;
  const quit = (): Promise<void> => {
    quitting ??= service.close().then(
      () => app.exit(0),
      (error: unknown) => {
        console.error(String(error));
        app.exit(1);
      },
    );
    if (!window.isDestroyed()) window.destroy();
    return quitting;
  };
  app.on('window-all-closed', quit);
  app.on('will-quit', (event) => {
    event.preventDefault();
    void quit();
  });
  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });

  await window.loadURL(PAGE_URL);
  window.show();
  return { service, quit };
}
