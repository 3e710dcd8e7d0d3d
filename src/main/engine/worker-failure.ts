import type { Worker } from 'node:worker_threads';
import { InputError } from '../../core/input-error.ts';
import { errorCode } from '../files/file-error.ts';

/** A worker tells of a fault outside it by throwing a plain Error, whose message is complete. */
function explain(error: unknown, thread: string): Error {
  if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY') return new Error(`${thread} has run out of memory`);
  const { name, message, reason, place } = Object(error) as Partial<InputError>;
  // An error loses its class between threads.
  if (reason !== undefined && place) return new InputError(reason, place);
  if (String(name) === 'Error') return error as Error;
  return new Error(`${thread} has crashed: ${message ?? String(error)}`, { cause: error });
}

/** Rejects when the worker ends, for whatever reason. `name` is its entry's, such as `air-worker`. */
export function failureOf(worker: Worker, name: string): Promise<never> {
  const thread = `the ${name.replace(/-worker$/, '')} thread`;
  const failure = new Promise<never>((_, reject) => {
    worker.on('error', (error) => reject(explain(error, thread)));
    worker.on('exit', () => reject(new Error(`${thread} has ended unexpectedly`)));
  });
  failure.catch(() => undefined);
  return failure;
}
