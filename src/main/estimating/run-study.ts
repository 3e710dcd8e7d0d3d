import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import {
  STUDY_NAMES,
  STUDY_RESULT_VERSION,
  type StudyInput,
  type StudyName,
  type StudyOptions,
  type StudyProgress,
  type StudyResult,
  studySchemas,
} from '../../api/estimate.ts';
import { InputError } from '../../core/input-error.ts';
import { listOf, quote } from '../../formats/text/wording.ts';
import { startWorker } from '../engine/start-worker.ts';
import { failureOf } from '../engine/worker-failure.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { loadScenarioSetup } from './scenario-setup.ts';
import { type Job, STUDIES } from './studies.ts';
import { type Cells, Tally } from './tally.ts';

export const MAX_THREADS = 64;
/** Each thread builds its own tables, so more than this seldom pays. */
const MAX_DEFAULT_THREADS = 8;

export interface StudyControl {
  /** Ends the threads at once. `runStudy` then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: StudyProgress) => void;
  /** The result does not depend on it. Default: one for each core, up to 8. */
  threads?: number;
  /** The `scenario` study's scenario, where the caller has it already. */
  loaded?: LoadedScenario;
}

function parseOptions(name: StudyName, input: unknown): StudyOptions<StudyName> {
  if (!STUDY_NAMES.includes(name)) {
    throw new InputError(`there is no study ${quote(String(name))}; there are ${listOf(STUDY_NAMES)}`);
  }
  const parsed = studySchemas[name].safeParse(input);
  if (parsed.success) return parsed.data;
  const [{ message, path }] = parsed.error.issues;
  throw new InputError(message, { key: path.join('.') });
}

/** Batches go to whichever thread is free, but are added up in their own order, so rounding never differs. */
async function simulate(job: Job, { signal, onProgress, threads }: StudyControl): Promise<Tally> {
  const { batchFrames } = STUDIES[job.name];
  const frames = STUDIES[job.name].frames(job.setup);
  const batches = Math.ceil(frames / batchFrames);
  const tally = new Tally();
  const waiting = new Map<number, Cells>();
  let started = 0;
  let merged = 0;
  const keepBusy = async (worker: Worker): Promise<void> => {
    while (started < batches) {
      const batch = started++;
      worker.postMessage(batch);
      const [cells] = (await once(worker, 'message', { signal })) as [Cells];
      waiting.set(batch, cells);
      for (let next; (next = waiting.get(merged)); waiting.delete(merged++)) tally.merge(next);
      onProgress?.({ framesDone: Math.min(frames, (merged + waiting.size) * batchFrames), frames });
    }
  };

  signal?.throwIfAborted();
  onProgress?.({ framesDone: 0, frames });
  const length = Math.min(batches, threads ?? Math.min(availableParallelism(), MAX_DEFAULT_THREADS));
  const workers = Array.from({ length }, () => startWorker('estimate-worker', job));
  try {
    const failures = workers.map((worker) => failureOf(worker, 'estimate-worker'));
    await Promise.race([...failures, Promise.all(workers.map(keepBusy))]);
    return tally;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Runs a study on worker threads. Bad options or a bad scenario give an `InputError` before any work. */
export async function runStudy<Name extends StudyName>(
  name: Name,
  input: StudyInput<Name>,
  control: StudyControl = {},
): Promise<StudyResult> {
  const options = parseOptions(name, input);
  const { threads = 1 } = control;
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new InputError(`must be a whole number from 1 to ${MAX_THREADS}`, { key: 'threads' });
  }
  const setup = 'scenario' in options ? await loadScenarioSetup(options, control.loaded) : options;
  const findings = STUDIES[name].summarise(setup, await simulate({ name, setup }, control));
  return {
    version: STUDY_RESULT_VERSION,
    study: name,
    simulated: true,
    options: 'options' in setup ? setup.options : setup,
    ...findings,
  };
}
