// Finds an installed browser, and drives it over a pipe. An installed Fadebench has no library for that.
import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { InputError } from '../../core/input-error.ts';
import { kindOfPath } from '../files/read.ts';
import { DevTools } from './devtools.ts';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const WINDOWS = {
  roots: ['ProgramFiles', 'ProgramFiles(x86)', 'LOCALAPPDATA'],
  programs: ['Google\\Chrome\\Application\\chrome.exe', 'Microsoft\\Edge\\Application\\msedge.exe'],
};
const FLAGS = [
  ...[
    '--headless',
    '--remote-debugging-pipe',
    '--window-size=1280,800',
    '--no-first-run',
    '--disable-extensions',
  ],
  // It talks to the bench alone.
  ...['--disable-background-networking', '--disable-component-update', '--no-proxy-server'],
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // It never asks for a keyring's password, and does not emulate a GPU where there is none.
  ...['--password-store=basic', '--use-mock-keychain', '--disable-gpu'],
];
const CLOSE_WAIT_MS = 5000;

export interface Browser {
  tools: DevTools;
  close(): Promise<void>;
}

function usualPlaces(): string[] {
  const { env, platform } = process;
  if (platform === 'darwin') return MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`);
  const [folders, names] =
    platform === 'win32'
      ? [WINDOWS.roots.map((name) => env[name]), WINDOWS.programs]
      : [(env.PATH ?? '').split(delimiter), PROGRAMS];
  return names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
}

export function findBrowser(chosen?: string): string {
  const found = (chosen ? [chosen] : usualPlaces()).find((path) => kindOfPath(path) === 'file');
  if (found) return found;
  if (chosen) throw new InputError('there is no such program', { file: chosen, key: '--browser' });
  throw new InputError(
    'the paced part needs Chromium, Chrome or Edge, and none was found; name one with --browser, or use --only unpaced',
  );
}

/** Headless, with a profile of its own. It ends by itself when this process does, as its pipe closes. */
export async function startBrowser(program: string): Promise<Browser> {
  const profile = await mkdtemp(join(tmpdir(), 'fadebench-browser-'));
  // Chromium does not start as root with its sandbox.
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const child = spawn(program, [...FLAGS, ...asRoot, `--user-data-dir=${profile}`, 'about:blank'], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [input, output] = [child.stdio[3] as Writable, child.stdio[4] as Readable];
  const tools = new DevTools((message) => input.write(`${message}\0`));
  let [unread, lastWords] = ['', ''];
  for (const pipe of [input, output]) pipe.on('error', () => undefined);
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (lastWords = text.trim().slice(-300)));
  output.setEncoding('utf8').on('data', (text: string) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop() as string;
    for (const message of messages) tools.receive(message);
  });
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(message)).on('exit', () => resolve(lastWords));
  }).then((why) => tools.end(new Error(`the browser ${program} has ended${why && `: ${why}`}`)));
  return {
    tools,
    async close() {
      const timer = setTimeout(() => child.kill('SIGKILL'), CLOSE_WAIT_MS);
      tools.ask('Browser.close').catch(() => undefined);
      await ended;
      clearTimeout(timer);
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
