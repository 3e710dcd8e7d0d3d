import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { IPC } from '../api/ipc.ts';
import type { DesktopBridge, MenuAction } from '../api/wire.ts';

const TEXT_FIELD = 'textarea, input:not([type=checkbox], [type=radio], [type=range])';
const pageId = crypto.randomUUID();
const menuListeners: ((action: MenuAction) => void)[] = [];

ipcRenderer.on(IPC.menu, (_event, action: MenuAction) => {
  const isEdit = action.type === 'undo' || action.type === 'redo';
  // On macOS a text field gets ⌘Z only through the menu.
  if (isEdit && document.activeElement?.matches(TEXT_FIELD)) document.execCommand(action.type);
  else for (const listener of menuListeners) listener(action);
});

const bridge: DesktopBridge = {
  send: (request) => ipcRenderer.send(IPC.request, pageId, request),
  onReply(listener) {
    ipcRenderer.on(IPC.reply, (_event, to: string, reply: string) => to === pageId && listener(reply));
    ipcRenderer.send(IPC.connect, pageId);
  },
  onMenu: (listener) => void menuListeners.push(listener),
  async handleOf(file) {
    // The path comes from Electron, so the page cannot make one up.
    const path = webUtils.getPathForFile(file);
    return path ? ipcRenderer.invoke(IPC.grant, path) : null;
  },
};
contextBridge.exposeInMainWorld('fadebench', bridge);
