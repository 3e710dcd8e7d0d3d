import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { RunSummary } from '../src/api/run.ts';
import { packagePath } from '../src/main/files/package-root.ts';

export type RunResult = RunSummary & { cpuS: number; peakMemoryMb: number; threads: number };

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** A command in a process of its own: what it prints with `--json`, and how long it took. */
export async function fadebench<Result>(
  cwd: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Promise<Result & { wallS: number }> {
  const startMs = performance.now();
  const line = [packagePath('bin', 'fadebench.js'), ...args, '--json'];
  const { stdout } = await promisify(execFile)(process.execPath, line, {
    cwd,
    env: { ...process.env, ...env },
  });
  return { ...(JSON.parse(stdout) as Result), wallS: (performance.now() - startMs) / 1000 };
}
