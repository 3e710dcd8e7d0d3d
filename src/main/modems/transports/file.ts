import { once } from 'node:events';
import { constants, openSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { connect, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../core/input-error.ts';
import { explainFileError } from '../../files/file-error.ts';
import type { Connection, Receiver } from './connection.ts';

const POLL_MS = 20;
const PIECE_BYTES = 1 << 16;

function readPipe(pipe: Socket, receiver: Receiver): Connection {
  pipe.on('data', (bytes: Buffer) => receiver.data(bytes));
  pipe.on('error', (error) => receiver.lost(error.message));
  pipe.on('close', () => receiver.lost("the pipe's writer has ended"));
  return { close: async () => void pipe.destroy() };
}

/** Without blocking, since a blocked open would hold one of Node's few file threads until a writer comes. */
function openFifo(path: string, receiver: Receiver): Connection {
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return readPipe(new Socket({ fd, readable: true, writable: false }), receiver);
}

export const isWindowsPipe = (path: string): boolean => /^\\\\[.?]\\pipe\\/i.test(path);

/** A named pipe of Windows is connected to, like a Unix socket. */
async function connectPipe(path: string, receiver: Receiver): Promise<Connection> {
  const pipe = connect({ path });
  await once(pipe, 'connect');
  return readPipe(pipe, receiver);
}

/** Reads a file from its start, and then as it grows. */
async function followFile(path: string, receiver: Receiver): Promise<Connection> {
  const handle = await open(path);
  const { ino, size: oldBytes } = await handle.stat();
  let isOpen = true;
  const follow = async (): Promise<void> => {
    const buffer = new Uint8Array(PIECE_BYTES);
    for (let at = 0; isOpen;) {
      const wanted = at < oldBytes ? Math.min(PIECE_BYTES, oldBytes - at) : PIECE_BYTES;
      const { bytesRead } = await handle.read(buffer, 0, wanted, at);
      if (bytesRead > 0) receiver.data(buffer.slice(0, bytesRead), at < oldBytes);
      else {
        const now = await stat(path);
        if (now.ino !== ino || now.size < at) return receiver.lost('the file was begun anew');
        await sleep(POLL_MS);
      }
      at += bytesRead;
    }
  };
  const following = follow().catch(() => receiver.lost('the file is gone'));
  return {
    async close() {
      isOpen = false;
      await following;
      await handle.close();
    },
  };
}

export async function openFile(path: string, receiver: Receiver): Promise<Connection> {
  try {
    // Asking for its status would use up the writer's connection.
    if (isWindowsPipe(path)) return await connectPipe(path, receiver);
    const status = await stat(path);
    if (status.isSocket()) return await connectPipe(path, receiver);
    if (status.isFIFO()) return openFifo(path, receiver);
    if (status.isFile()) return await followFile(path, receiver);
  } catch (error) {
    const explained = explainFileError(error, path);
    throw explained instanceof InputError ? new InputError(explained.reason) : explained;
  }
  throw new InputError('this is neither a file nor a pipe');
}
