import { once } from 'node:events';
import { WebSocket } from 'ws';

/** A script's view of a bench. `call` rejects with an Error that has the fault's `kind`. */
export async function connectBench(url) {
  const socket = new WebSocket(url.replace(/^http/, 'ws').replace('/?', '/socket?'));
  await once(socket, 'open');
  const waiting = new Map();
  let nextId = 0;
  socket.on('message', (text) => {
    const { id, result, fault, progress } = JSON.parse(text);
    const call = waiting.get(id);
    if (progress) return call?.onProgress?.(progress);
    waiting.delete(id);
    if (fault) call?.reject(Object.assign(new Error(fault.message), { kind: fault.kind }));
    else call?.resolve(result);
  });
  socket.on('error', () => socket.terminate());
  socket.on('close', () => waiting.forEach(({ reject }) => reject(new Error('the bench closed the socket'))));

  const call = (command, input = {}, { onProgress, signal } = {}) =>
    new Promise((resolve, reject) => {
      const id = nextId++;
      waiting.set(id, { resolve, reject, onProgress });
      socket.send(JSON.stringify({ id, command, input }), (error) => error && reject(error));
      signal?.addEventListener('abort', () => socket.send(JSON.stringify({ id, cancel: true })));
    });

  /** The file's handle. */
  async function upload(name, content) {
    const bytes = Buffer.from(content);
    const handle = await call('files.beginUpload', { name, bytes: bytes.length });
    for (let at = 0; at < bytes.length; at += 2 ** 20)
      await call('files.upload', { id: handle.id, base64: bytes.toString('base64', at, at + 2 ** 20) });
    return handle;
  }

  /** The Response for an export's result. */
  const download = (exported) => fetch(new URL(exported.url + new URL(url).search, url));
  return { socket, call, upload, download, close: () => socket.terminate() };
}
