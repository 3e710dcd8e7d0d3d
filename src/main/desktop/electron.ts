import type * as Real from 'electron';

/** What the host uses of Electron. It is handed in, since importing it under plain Node starts a download. */
export type ElectronApi = Pick<
  typeof Real,
  | 'app'
  | 'BrowserWindow'
  | 'dialog'
  | 'ipcMain'
  | 'Menu'
  | 'nativeTheme'
  | 'powerSaveBlocker'
  | 'protocol'
  | 'session'
  | 'shell'
>;
