import { randomUUID } from 'node:crypto';
import { basename, join, parse } from 'node:path';
import type { compareCommands, Comparison, Fit } from '../../api/compare.ts';
import { InputError } from '../../core/input-error.ts';
import { DEFAULT_TRACK_ID } from '../../formats/tracks/track.ts';
import { kindOfPath } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
import type { Call, Handlers } from '../service/handlers.ts';
import type { Service } from '../service/service.ts';
import { safeFileName } from '../system/names.ts';
import { WorkerCalls } from '../worker-calls.ts';
import type { DriveFiles } from './field-drive.ts';
import type { FieldFunctions } from './field-worker.ts';

const KEPT_COMPARISONS = 4;

type FieldWorker = WorkerCalls<FieldFunctions>;

interface Kept {
  folder: string;
  drive: DriveFiles;
  comparison: Comparison;
  fitted?: { fit: Fit; text: string };
}

export function compareHandlers({
  records,
  files,
  home,
  closers,
}: Service): Handlers<typeof compareCommands> {
  const kept = new Map<string, Kept>();
  const workers = new Set<FieldWorker>();
  closers.push(() => Promise.all([...workers].map((worker) => worker.close())));

  /** In a thread of its own, which a cancel ends. */
  async function inWorker<Result>(
    { signal }: Call,
    work: (worker: FieldWorker) => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const worker: FieldWorker = new WorkerCalls('field-worker');
    const end = (): void => void worker.close().then(() => workers.delete(worker));
    workers.add(worker);
    signal.addEventListener('abort', end);
    return work(worker).finally(end);
  }

  function keptAs(id: string): Kept {
    const found = kept.get(id);
    if (!found) throw new InputError('the bench no longer has this comparison; compare again');
    return found;
  }

  /** A name among the user's scenarios that no file has. */
  function freePath(source: string, suffix: string): string {
    for (let copy = 1; ; copy++) {
      const name = safeFileName(`${parse(source).name}${suffix}${copy > 1 ? `-${copy}` : ''}.yaml`);
      if (kindOfPath(join(home, 'scenarios', name)) === 'nothing') return join(home, 'scenarios', name);
    }
  }

  return {
    async 'compare.run'({ run, log, track, peerTrack, options }, call) {
      const folder = records.folderOf(run);
      const drive = {
        log: files.pathOf(log),
        track: track && files.pathOf(track),
        peerTrack: peerTrack && files.pathOf(peerTrack),
      };
      const comparison = await inWorker(call, (worker) => worker.call('compareRun', folder, drive, options));
      const id = randomUUID();
      kept.set(id, { folder, drive, comparison });
      for (const old of [...kept.keys()].slice(0, -KEPT_COMPARISONS)) kept.delete(old);
      return { id, ...comparison };
    },
    async 'compare.fit'({ id }, call) {
      const one = keptAs(id);
      one.fitted ??= await inWorker(call, (worker) =>
        worker.call('fitDrive', one.folder, one.drive, one.comparison.options),
      );
      return one.fitted.fit;
    },
    async 'compare.saveFit'({ id }) {
      const { fitted, drive } = keptAs(id);
      if (!fitted) throw new InputError('fit the model first');
      const path = freePath(drive.log, '-fitted');
      await writeFileAtomically(path, fitted.text, { overwrite: false });
      return basename(path);
    },
    async 'compare.saveTrack'({ track, sender }, call) {
      const traffic = files.pathOf(track);
      const choice = { traffic, tx: `@${sender}`, rx: DEFAULT_TRACK_ID, out: freePath(traffic, '') };
      const { out, warnings } = await inWorker(call, (worker) => worker.call('importScenario', choice));
      return { file: basename(out), warnings };
    },
    async 'compare.exportReport'({ id }) {
      const { comparison, fitted, drive } = keptAs(id);
      const { comparisonReport } = await import('./report.ts');
      const page = files.withoutScratchPaths(JSON.stringify([comparison, fitted?.fit]));
      const [shown, fit] = JSON.parse(page) as [Comparison, Fit | null];
      return files.offer(
        `${parse(drive.log).name}-comparison.html`,
        comparisonReport(shown, fit ?? undefined),
      );
    },
  };
}
