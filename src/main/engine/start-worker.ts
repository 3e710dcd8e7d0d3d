import { type MessagePort, Worker } from 'node:worker_threads';
import { packagePath } from '../files/package-root.ts';

/** What workers allocate dies young, so V8's default of 48 MB a thread only adds to the memory used. */
const YOUNG_GENERATION_MB = 6;

export function startWorker(name: string, workerData: unknown, ...transferList: MessagePort[]): Worker {
  return new Worker(packagePath('out', 'main', `${name}.js`), {
    workerData,
    transferList,
    name,
    execArgv: process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag)),
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
}
