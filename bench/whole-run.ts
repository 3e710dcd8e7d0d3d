import type { RunSummary } from '../src/api/run.ts';
import { fadebench, inScratchFolder, type RunResult } from './product.ts';

export type WholeRun = Pick<RunSummary, 'emulatedS' | 'maxActivePaths' | 'lateRegions' | 'sendDelayMs'> & {
  /** Processor time of all threads, start-up included, over the time emulated. */
  cores: number;
  peakMemoryMb: number;
};

/** `fadebench run`, paced, in a process of its own. */
export async function benchWholeRun(scenario = 'crossing'): Promise<WholeRun> {
  const result = await inScratchFolder((folder) => fadebench<RunResult>(folder, ['run', scenario]));
  const { emulatedS, maxActivePaths, lateRegions, sendDelayMs, cpuS, peakMemoryMb } = result;
  return { emulatedS, maxActivePaths, lateRegions, sendDelayMs, cores: cpuS / emulatedS, peakMemoryMb };
}
