import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { WINDOW_OPEN } from '../../api/ipc.ts';
import { packagePath } from '../files/package-root.ts';
import { causeIn, electronFolder, fetchBinary, installedBinary } from './electron-binary.ts';
import { homeOption, usableHome } from './home-flag.ts';
import { interruption, whenAborted } from './interrupt.ts';
import { printResult, Progress } from './output.ts';
import { portOption, serve, type ServeFlags } from './serve.ts';

const KEPT_OUTPUT = 8192;

const hasDisplay = ({ platform, env } = process): boolean =>
  platform === 'win32' || platform === 'darwin' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);

async function findBinary(progress: Progress, signal: AbortSignal): Promise<string> {
  const folder = electronFolder();
  const onProgress = (bytes: number): void =>
    progress.update(() => `Fetching Electron, once: ${Math.round(bytes / 1e6)} MB`);
  return (
    installedBinary(folder) ?? fetchBinary(folder, { signal, onProgress }).finally(() => progress.clear())
  );
}

/** Resolves when Electron has ended well. */
async function runWindow(
  binary: string,
  home: string,
  signal: AbortSignal,
  onOpen: () => void,
): Promise<void> {
  // Editors built on Electron leave ELECTRON_RUN_AS_NODE set in their terminals.
  const env = { ...process.env, FADEBENCH_HOME: home, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(binary, [packagePath()], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  createInterface(electron.stdout).on('line', (line) => line === WINDOW_OPEN && onOpen());
  let output = '';
  electron.stderr.on('data', (text: Buffer) => {
    output = (output + String(text)).slice(-KEPT_OUTPUT);
    if (process.env.FADEBENCH_DEBUG) process.stderr.write(text);
  });
  // On Windows this would end it at once, before a run's record is closed.
  if (process.platform !== 'win32') void whenAborted(signal).then(() => electron.kill());
  const [status, killedBy] = await once(electron, 'close');
  if (status !== 0) throw new Error(`Electron ended: ${causeIn(output) ?? killedBy ?? `status ${status}`}`);
}

async function openApp(flags: ServeFlags, command: Command): Promise<void> {
  const home = usableHome(flags.home);
  const interrupted = interruption();
  const progress = new Progress();
  let hasOpened = false;
  try {
    if (!hasDisplay()) throw new Error('there is no display');
    await runWindow(await findBinary(progress, interrupted), home, interrupted, () => {
      hasOpened = true;
      printResult(command, { window: 'opened' }, () => WINDOW_OPEN);
    });
    if (!hasOpened && !interrupted.aborted)
      printResult(command, { window: 'already open' }, () => 'Fadebench is already open.');
  } catch (error) {
    if (hasOpened) throw error;
    if (interrupted.aborted) return;
    progress.say(
      `The desktop window cannot open (${(error as Error).message}), so the bench is served instead.`,
    );
    await serve(flags, command, interrupted);
  }
}

export function addApp(program: Command): void {
  program
    .command('app')
    .description('open the desktop window, or serve the bench where it cannot open')
    .addOption(homeOption())
    .addOption(portOption())
    .action(openApp);
}
