import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { InputError } from '../../../core/input-error.ts';

export interface Terminal {
  /** The device that a serial program opens. */
  path: string;
  /** Bytes that nobody has read yet, beyond the system's buffers. */
  readonly backlogBytes: number;
  write(bytes: Uint8Array): void;
  /** What the program at the other end sends. */
  onInput(listener: (text: string) => void): void;
  /** Like an unplug. */
  close(): Promise<void>;
}

/** Node cannot make a pseudo-terminal, and `script`, which every Linux and macOS has, can. */
export async function openTerminal(): Promise<Terminal> {
  if (process.platform === 'win32')
    throw new InputError('Windows has no pseudo-terminals for the software modem');
  const hold = `stty raw -echo; tty; while kill -0 ${process.pid} 2>/dev/null; do sleep 1; done`;
  const args =
    process.platform === 'linux' ? ['-qc', hold, '/dev/null'] : ['-q', '/dev/null', 'sh', '-c', hold];
  const env = { ...process.env, SHELL: '/bin/sh' };
  // Detached, so that Ctrl-C reaches it only through us.
  const child = spawn('script', args, { env, stdio: ['pipe', 'pipe', 'ignore'], detached: true });
  child.stdin.on('error', () => undefined);
  const ended = new Promise<[string]>((resolve) =>
    child.on('error', () => resolve([''])).on('close', () => resolve([''])),
  );
  const [first] = await Promise.race([once(child.stdout.setEncoding('utf8'), 'data'), ended]);
  const path = /\/dev\/\S+/.exec(first as string)?.[0];
  const close = async (): Promise<void> => {
    child.kill('SIGKILL');
    child.stdin.destroy();
    await ended;
  };
  if (!path) {
    await close();
    throw new Error('no pseudo-terminal could be made; it needs the program "script" of util-linux');
  }
  child.stdout.resume();
  return {
    path,
    close,
    get backlogBytes() {
      return child.stdin.writableLength;
    },
    write: (bytes) => void child.stdin.write(bytes),
    onInput: (listener) => void child.stdout.on('data', listener),
  };
}
