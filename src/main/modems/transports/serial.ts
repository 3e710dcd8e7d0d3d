import { readdir, stat } from 'node:fs/promises';
import type { SerialPortEntry } from '../../../api/modems.ts';
import { InputError } from '../../../core/input-error.ts';
import { type Connection, type Receiver, writeTo } from './connection.ts';

const WATCH_MS = 100;
const CAUSES: [RegExp, string][] = [
  [/No such file|not found/i, 'there is no such port; is the modem plugged in?'],
  [/Permission denied/i, 'permission denied; on Linux, join the group dialout and log in again'],
  [/lock port|busy|Access denied/i, 'another program has the port open'],
  [/Inappropriate ioctl|Is a directory/i, 'this is not a serial port'],
];

const deviceAt = (path: string): Promise<string> =>
  stat(path).then(
    (status) => (status.isCharacterDevice() ? `${status.rdev} ${status.ino}` : 'other'),
    () => 'none',
  );

export async function openSerial(path: string, baudRate: number, receiver: Receiver): Promise<Connection> {
  const isUnix = process.platform !== 'win32';
  const device = await deviceAt(path);
  if (isUnix && device === 'other') throw new InputError('this is not a serial port');
  // A native module, which only a bench with a serial modem needs.
  const { SerialPort } = await import('serialport');
  // Dropping DTR on closing would reset many boards.
  const port = new SerialPort({ path, baudRate, autoOpen: false, hupcl: false });
  const failure = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (failure)
    throw new InputError(CAUSES.find(([text]) => text.test(failure.message))?.[1] ?? failure.message);
  const unplugged = (): void => receiver.lost('the port is gone');
  port.on('data', (bytes: Buffer) => receiver.data(Uint8Array.from(bytes)));
  port.on('error', unplugged).on('close', unplugged);

  // The binding may notice an unplug only at the next write, so the device is asked.
  const watch = setInterval(() => {
    if (isUnix) void deviceAt(path).then((now) => now !== device && unplugged());
    if (process.platform !== 'darwin') port.port?.getBaudRate().catch(unplugged);
  }, WATCH_MS);
  return {
    async write(text) {
      await writeTo(port)(text);
      await new Promise((resolve) => port.drain(resolve));
    },
    async close() {
      clearInterval(watch);
      await new Promise((resolve) => port.close(resolve));
    },
  };
}

/** Where udev is missing, as in a container, the usual device names are listed instead. */
export async function listSerialPorts(): Promise<SerialPortEntry[]> {
  const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const byId = (await namesIn('/dev/serial/by-id')).map((name) => ({
    path: `/dev/serial/by-id/${name}`,
    description: 'Keeps its name when it is plugged in again',
  }));
  try {
    const { SerialPort } = await import('serialport');
    const ports = await SerialPort.list();
    return [...byId, ...ports.map(({ path, manufacturer }) => ({ path, description: manufacturer ?? '' }))];
  } catch {
    const names = (await namesIn('/dev')).filter((name) => /^tty(USB|ACM|AMA)\d+$/.test(name));
    return [...byId, ...names.map((name) => ({ path: `/dev/${name}`, description: '' }))];
  }
}
