import { dirname, extname, resolve } from 'node:path';
import type { BrowserWindow, Dialog, FileFilter, MessageBoxOptions } from 'electron';
import type { Dialogs } from '../service/handlers.ts';

function filtersFor(extensions: string[]): FileFilter[] {
  const all = { name: 'All files', extensions: ['*'] };
  const name = extensions.map((extension) => `.${extension}`).join(', ');
  return extensions.length > 0 ? [{ name, extensions }, all] : [all];
}

/** Each dialog starts in the folder in which the last one ended. */
export function fileDialogs(dialog: Dialog, window: BrowserWindow, firstFolder: string): Dialogs {
  let folder = firstFolder;
  const chosen = (path: string): string => {
    folder = dirname(path);
    return path;
  };
  return {
    async pickFile(title, extensions) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        title,
        defaultPath: folder,
        filters: filtersFor(extensions),
        properties: ['openFile'],
      });
      return canceled ? undefined : chosen(filePaths[0]);
    },
    async pickSavePath(suggested) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: resolve(folder, suggested),
        filters: filtersFor([extname(suggested).slice(1)].filter(Boolean)),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : chosen(filePath);
    },
  };
}

/** The answer that loses nothing is the one for Enter and Escape. */
export const KEEP = 0;

const question = (message: string, detail: string, ...buttons: string[]): MessageBoxOptions => ({
  ...{ type: 'warning', title: 'Fadebench', message, detail, buttons },
  ...{ defaultId: KEEP, cancelId: KEEP, noLink: true },
});

export const QUIT_MID_RUN = question(
  'A run is in progress.',
  'Quitting stops it. What has been recorded so far is kept.',
  'Keep running',
  'Stop and quit',
);

export const DISCARD_CHANGES = question(
  'There are unsaved changes.',
  'They are lost if you go on.',
  'Keep editing',
  'Discard changes',
);

export const KEEPS_CRASHING = question(
  'The window keeps crashing.',
  'A run in progress goes on and is recorded.',
  'Reload',
  'Quit',
);
