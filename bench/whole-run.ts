import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { RunSummary } from '../src/api/run.ts';
import { packagePath } from '../src/main/files/package-root.ts';

export type WholeRun = Pick<RunSummary, 'emulatedS' | 'maxActivePaths' | 'lateRegions' | 'sendDelayMs'> & {
  /** Processor time of all threads, start-up included, over the time emulated. */
  cores: number;
  peakMemoryMb: number;
};

/** `fadebench run crossing`, paced, in a process of its own. */
export async function benchWholeRun(): Promise<WholeRun> {
  const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
  try {
    const args = [packagePath('bin', 'fadebench.js'), 'run', 'crossing', '--json', '--out', folder];
    const { stdout } = await promisify(execFile)(process.execPath, args);
    const result = JSON.parse(stdout) as RunSummary & { cpuS: number; peakMemoryMb: number };
    const { emulatedS, maxActivePaths, lateRegions, sendDelayMs, cpuS, peakMemoryMb } = result;
    return { emulatedS, maxActivePaths, lateRegions, sendDelayMs, cores: cpuS / emulatedS, peakMemoryMb };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
