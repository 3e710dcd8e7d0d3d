// Calls functions in a worker thread, so that long work neither blocks the bench nor outlives a cancel.
import { type MessagePort, parentPort, type Worker } from 'node:worker_threads';
import { InputError, type Place } from '../core/input-error.ts';
import { startWorker } from './engine/start-worker.ts';
import { failureOf } from './engine/worker-failure.ts';

type Functions = Record<string, (...args: never[]) => unknown>;
type Answer = { id: number } & ({ value: unknown } | { message: string } | { reason: string; place: Place });

/** In the worker. */
export function answerCalls(functions: Functions): void {
  const port = parentPort as MessagePort;
  port.on('message', async ({ id, name, args }: { id: number; name: string; args: never[] }) => {
    try {
      port.postMessage({ id, value: await functions[name](...args) });
    } catch (error) {
      const { message, reason, place } = error as InputError;
      port.postMessage(error instanceof InputError ? { id, reason, place } : { id, message });
    }
  });
}

/** In the caller. An InputError stays one. */
export class WorkerCalls<Offered extends Functions> {
  ended = false;
  /** Rejects when the worker has ended. */
  readonly failure: Promise<never>;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private nextId = 0;

  constructor(workerName: string, workerData?: unknown) {
    this.worker = startWorker(workerName, workerData);
    this.worker.on('message', (answer: Answer) => {
      const call = this.waiting.get(answer.id);
      this.waiting.delete(answer.id);
      if ('value' in answer) call?.resolve(answer.value as never);
      else
        call?.reject(
          'reason' in answer ? new InputError(answer.reason, answer.place) : new Error(answer.message),
        );
    });
    this.failure = failureOf(this.worker, workerName);
    this.failure.catch((error: Error) => this.end(error));
  }

  call<Name extends keyof Offered>(
    name: Name,
    ...args: Parameters<Offered[Name]>
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.ended) return reject(new Error('the work was ended'));
      this.waiting.set(this.nextId, { resolve, reject });
      this.worker.postMessage({ id: this.nextId++, name, args });
    });
  }

  async close(): Promise<void> {
    this.end(new Error('the work was ended'));
    await this.worker.terminate();
  }

  private end(error: Error): void {
    this.ended = true;
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }
}
