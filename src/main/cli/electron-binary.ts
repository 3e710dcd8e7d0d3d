// Finds or fetches Electron's binary. Importing the package would also fetch it, but could hang for minutes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** How long the installer may go without writing a byte: before the first one, and after it. */
const PATIENCE = { firstMs: 6000, laterMs: 20_000 };
const WATCH_MS = 200;

export interface FetchOptions {
  signal?: AbortSignal;
  onProgress?(bytes: number): void;
  env?: NodeJS.ProcessEnv;
  patience?: typeof PATIENCE;
}

export function electronFolder(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    throw new Error('the electron package is not installed');
  }
}

const textOf = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8').trim() : '');

export function installedBinary(folder: string, env = process.env): string | undefined {
  // The installer writes path.txt last.
  const name = textOf(join(folder, 'path.txt'));
  if (env.ELECTRON_OVERRIDE_DIST_PATH) return join(env.ELECTRON_OVERRIDE_DIST_PATH, name || 'electron');
  const binary = join(folder, 'dist', name);
  return name && existsSync(binary) ? binary : undefined;
}

function bytesUnder(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const entries = names.map((name) => statSync(join(folder, name)));
    return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
  } catch {
    // Not there yet, or moved meanwhile.
    return 0;
  }
}

/** The line of a program's error output that most likely tells the cause. */
export function causeIn(output: string): string | undefined {
  const lines = output.split('\n').filter((line) => line.trim());
  const line =
    lines.find((text) => /FATAL|^\w*Error\b/.test(text)) ?? lines.findLast((text) => !/dbus/i.test(text));
  return line?.replace(/^\[.*?\]\s*|^\w*Error: /, '').slice(0, 300);
}

/** Runs Electron's own installer, which reports nothing, and so is judged by the files that it writes. */
export async function fetchBinary(
  folder: string,
  { signal, onProgress, env = process.env, patience = PATIENCE }: FetchOptions = {},
): Promise<string> {
  const scratch = mkdtempSync(join(tmpdir(), 'fadebench-electron-'));
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env: { ...env, TMPDIR: scratch, TEMP: scratch, TMP: scratch, ELECTRON_GET_NO_PROGRESS: '1' },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  installer.stderr.on('data', (text) => (output += text));

  const written = (): number => bytesUnder(scratch) + bytesUnder(join(folder, 'dist'));
  let bytes = written();
  let deadlineMs = performance.now() + patience.firstMs;
  let hasStalled = false;
  const watch = setInterval(() => {
    const before = bytes;
    if ((bytes = written()) !== before) {
      deadlineMs = performance.now() + patience.laterMs;
      onProgress?.(bytes);
    }
    hasStalled = performance.now() > deadlineMs;
    if (hasStalled || signal?.aborted) installer.kill('SIGKILL');
  }, WATCH_MS);
  try {
    await once(installer, 'close');
  } finally {
    clearInterval(watch);
    rmSync(scratch, { recursive: true, force: true });
  }

  const binary = installedBinary(folder, env);
  if (binary) return binary;
  const cause = /ERR_REQUIRE_ESM/.test(output)
    ? `its installer needs Node 22.12, and this is ${process.version}`
    : hasStalled
      ? 'the download makes no progress'
      : (causeIn(output)?.replace('fetch failed', 'its server cannot be reached') ?? 'its installer failed');
  throw new Error(`Electron cannot be fetched: ${cause}`);
}
