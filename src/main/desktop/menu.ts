import { basename, dirname } from 'node:path';
import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../api/wire.ts';

export interface MenuActions {
  tellPage(action: MenuAction): void;
  openRecent(path: string): void;
  clearRecent(): void;
  showHome(): void;
}

const SEPARATOR: Item = { type: 'separator' };
const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export const CLIPBOARD_ITEMS = roles('cut', 'copy', 'paste', 'selectAll');

function recentItems(paths: string[], { openRecent, clearRecent }: MenuActions): Item[] {
  const files = paths.map((path) => ({
    // A single & would mark a mnemonic.
    label: `${basename(path)} – ${dirname(path)}`.replaceAll('&', '&&'),
    click: () => openRecent(path),
  }));
  return [...files, SEPARATOR, { label: 'Clear this list', click: () => clearRecent() }];
}

/**
 * The menu gets only the keys whose default the page has not prevented, so none acts twice. A key without Ctrl is
 * only named in its label: as an accelerator it would also fire while the user types.
 */
export function menuTemplate(recentFiles: string[], actions: MenuActions, isMac: boolean): Item[] {
  const item = (label: string, type: Exclude<MenuAction['type'], 'open-file'>, keys?: string): Item => ({
    label,
    ...(keys && { accelerator: `CmdOrCtrl+${keys}` }),
    click: () => actions.tellPage({ type }),
  });
  const file = [
    item('Open scenario…', 'open', 'O'),
    { label: 'Open recent', enabled: recentFiles.length > 0, submenu: recentItems(recentFiles, actions) },
    item('Import map and trace…', 'import', 'I'),
    SEPARATOR,
    item('Save', 'save', 'S'),
    item('Save as…', 'save-as', 'Shift+S'),
    SEPARATOR,
    { label: 'Show the home folder', click: () => actions.showHome() },
    SEPARATOR,
    ...roles(isMac ? 'close' : 'quit'),
  ];
  const edit = [item('Undo', 'undo', 'Z'), item('Redo', 'redo', 'Shift+Z'), SEPARATOR, ...CLIPBOARD_ITEMS];
  const run = [
    item('Run or pause (Space)', 'play-pause'),
    item('Stop (Shift+S)', 'stop'),
    item('Bypass (B)', 'bypass'),
  ];
  const view = [
    ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
    SEPARATOR,
    ...roles('reload'),
  ];
  return [
    ...(isMac ? roles('appMenu') : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&Run', submenu: run },
    { label: '&View', submenu: view },
    ...(isMac ? roles('windowMenu') : []),
    {
      label: '&Help',
      submenu: [item('Keyboard shortcuts (?)', 'shortcuts'), ...(isMac ? [] : roles('about'))],
    },
  ];
}
