import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Connection, type Receiver, writeTo } from './connection.ts';

const KILL_AFTER_MS = 1000;
const KEPT_ERROR_CHARACTERS = 300;

/** The whole process group, so that no part of a pipeline stays behind. */
function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32')
      spawn('taskkill', ['/pid', String(pid), '/t', '/f']).on('error', () => undefined);
    else process.kill(-pid, signal);
  } catch {
    // It has ended already.
  }
}

/** Runs a shell command that the engineer set up on this machine, and takes its standard output. */
export async function openCommand(command: string, receiver: Receiver): Promise<Connection> {
  const child = spawn(command, { shell: true, detached: process.platform !== 'win32', windowsHide: true });
  await once(child, 'spawn');
  const end = (): void => signalGroup(child, 'SIGTERM');
  process.once('exit', end);
  let said = '';
  let hasEnded = false;
  child.stdin.on('error', () => undefined);
  child.stdout.on('data', (bytes: Buffer) => receiver.data(bytes));
  child.stderr
    .setEncoding('utf8')
    .on('data', (text: string) => (said = (said + text).slice(-KEPT_ERROR_CHARACTERS)));
  const ended = once(child, 'close').then(([status, signal]) => {
    hasEnded = true;
    process.off('exit', end);
    const lastWords = said.trim().split('\n').at(-1);
    receiver.lost(
      `the command ended with ${signal ?? `status ${status}`}${lastWords ? `: ${lastWords}` : ''}`,
    );
  });
  return {
    write: writeTo(child.stdin),
    async close() {
      if (hasEnded) return;
      end();
      const timer = setTimeout(() => {
        signalGroup(child, 'SIGKILL');
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
      }, KILL_AFTER_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}
