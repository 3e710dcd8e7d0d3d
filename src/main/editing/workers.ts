import { statSync } from 'node:fs';
import { IMPORT_STAGES } from '../importing/stages.ts';
import type { Call } from '../service/handlers.ts';
import { WorkerCalls } from '../worker-calls.ts';
import type { EditingFunctions } from './editing-worker.ts';

const LARGE_FILE_BYTES = 2 ** 20;
const STAGE_POLL_MS = 120;

type EditingWorker = WorkerCalls<EditingFunctions>;
type Work<Result> = (worker: EditingWorker) => Promise<Result>;

export const isLarge = (path: string): boolean =>
  (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LARGE_FILE_BYTES;

/** One thread for short work. Long work gets one of its own, which a cancel ends. */
export class EditingWorkers {
  private readonly running = new Set<EditingWorker>();
  private standing: EditingWorker | undefined;

  get shared(): EditingWorker {
    if (!this.standing || this.standing.ended) this.standing = new WorkerCalls('editing-worker');
    return this.standing;
  }

  onFile<Result>(path: string, call: Call, work: Work<Result>): Promise<Result> {
    return isLarge(path) ? this.apart(call, work) : work(this.shared);
  }

  async importing<Result>(
    call: Call,
    work: (worker: EditingWorker, stage: Int32Array) => Promise<Result>,
  ): Promise<Result> {
    const stage = new Int32Array(new SharedArrayBuffer(4));
    const timer = setInterval(() => call.progress(IMPORT_STAGES[Atomics.load(stage, 0)]), STAGE_POLL_MS);
    return this.apart(call, (worker) => work(worker, stage)).finally(() => clearInterval(timer));
  }

  async close(): Promise<void> {
    await Promise.all([this.standing, ...this.running].map((worker) => worker?.close()));
  }

  private async apart<Result>({ signal }: Call, work: Work<Result>): Promise<Result> {
    signal.throwIfAborted();
    const worker: EditingWorker = new WorkerCalls('editing-worker');
    this.running.add(worker);
    signal.addEventListener('abort', () => void worker.close());
    try {
      return await work(worker);
    } finally {
      this.running.delete(worker);
      await worker.close();
    }
  }
}
