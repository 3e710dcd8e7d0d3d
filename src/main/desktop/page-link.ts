import { isAbsolute } from 'node:path';
import type { IpcMain, IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';
import { IPC } from '../../api/ipc.ts';
import type { Connection } from '../service/connection.ts';
import type { Service } from '../service/service.ts';
import { PAGE_URL } from './guards.ts';

/** Joins the window's page, and no other sender, to the service. Each page load gets a connection of its own. */
export function linkPage(ipcMain: IpcMain, contents: WebContents, service: Service): void {
  let page: { id: unknown; connection: Connection } | undefined;
  const drop = (): void => {
    page?.connection.close();
    page = undefined;
  };
  const isOurs = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === contents &&
    !contents.isDestroyed() &&
    senderFrame === contents.mainFrame &&
    senderFrame.url.startsWith(PAGE_URL);

  ipcMain.on(IPC.connect, (event, id: unknown) => {
    if (!isOurs(event)) return;
    drop();
    const send = (reply: string): unknown => contents.isDestroyed() || contents.send(IPC.reply, id, reply);
    page = { id, connection: service.connect(send) };
  });
  ipcMain.on(IPC.request, (event, id: unknown, request: unknown) => {
    if (isOurs(event) && page?.id === id) page?.connection.receive(request);
  });
  ipcMain.handle(IPC.grant, (event, path: unknown) =>
    isOurs(event) && typeof path === 'string' && isAbsolute(path) ? service.files.grant(path) : null,
  );
  contents.on('render-process-gone', drop);
  contents.on('destroyed', drop);
}
