// A case writes into its own folder and nowhere else, so any number can run at once, on any machines.
import { join, resolve } from 'node:path';
import { InputError } from '../../core/input-error.ts';
import { Run } from '../engine/run.ts';
import { productVersion } from '../files/package-root.ts';
import { kindOfPath, readUserFile } from '../files/read.ts';
import { writeFileAtomically } from '../files/write.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import { openManifest, readFrames, stateOf } from '../runs/record-reader.ts';
import { move } from '../system/move.ts';
import type { Campaign, Case } from './campaign.ts';
import { type Check, LimitMeter } from './limits.ts';

const CASE_FILE = 'case.json';
const MAX_CASE_BYTES = 2 ** 20;

export interface CaseResult extends Case {
  runDir: string;
  /** `error` is a case that has no finished record. */
  outcome: 'passed' | 'failed' | 'error';
  message: string;
  checks: Check[];
  simulated: boolean | null;
  wallS: number;
}

const folderOf = (out: string, { number }: Case): string =>
  resolve(out, `case-${String(number).padStart(4, '0')}`);

function stampOf(campaign: Campaign, one: Case): string {
  const fingerprint = campaign.fingerprintOf(one);
  const stamp = { format: 'fadebench-case', version: 1, release: productVersion(), ...one, fingerprint };
  return `${JSON.stringify(stamp, null, 2)}\n`;
}

/** Why the folder holds no finished record of this case; undefined if it does. */
async function whyNotDone(campaign: Campaign, one: Case, folder: string): Promise<string | undefined> {
  if (kindOfPath(join(folder, RECORD_FILES.manifest)) === 'nothing') return 'it has not been run';
  const manifest = await openManifest(folder);
  if (manifest.state !== 'finished')
    return [`its run is not finished, but ${stateOf(manifest, folder)}`, manifest.error]
      .filter(Boolean)
      .join(': ');
  const stamp = await readUserFile(join(folder, CASE_FILE), MAX_CASE_BYTES).then(String, () => '');
  return stamp === stampOf(campaign, one) ? undefined : 'its record is of other settings or another release';
}

/** A damaged record is one case's fault, and must not hide the other cases' results. */
function reasonOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

/** Holds a case's record against the limits as they are now. */
export async function judgeCase(campaign: Campaign, one: Case, out: string): Promise<CaseResult> {
  const runDir = folderOf(out, one);
  const unjudged = (message: string): CaseResult => ({
    ...{ ...one, runDir, outcome: 'error', message },
    ...{ checks: [], simulated: null, wallS: 0 },
  });
  try {
    const undone = await whyNotDone(campaign, one, runDir);
    if (undone) return unjudged(undone);
    const { links, simulated, startedAt, endedAt = startedAt, summary } = await openManifest(runDir);
    const meters = campaign.settings.limits.flatMap((limit) =>
      (limit.link === undefined ? links.map(({ id }) => id) : [limit.link]).map(
        (id) => new LimitMeter(limit, id),
      ),
    );
    let rows = 0;
    await readFrames(join(runDir, RECORD_FILES.frames), (row) => {
      rows++;
      for (const meter of meters) meter.add(row);
    });
    if (rows !== summary?.framesSent)
      return unjudged(`its ${RECORD_FILES.frames} has ${rows} of ${summary?.framesSent} frames`);
    const checks = meters.flatMap((meter) => meter.checks());
    const missed = checks.filter(({ passed }) => !passed).map(({ text }) => text);
    return {
      ...{ ...one, runDir, outcome: missed.length > 0 ? 'failed' : 'passed', message: missed.join('; ') },
      ...{ checks, simulated, wallS: (Date.parse(endedAt) - Date.parse(startedAt)) / 1000 },
    };
  } catch (error) {
    return unjudged(reasonOf(error));
  }
}

/** No record is ever overwritten. */
async function setAside(folder: string): Promise<void> {
  const manifest = await openManifest(folder).catch(() => undefined);
  if (manifest && stateOf(manifest, folder) === 'running')
    throw new InputError('another process is running this case', { file: folder });
  let copy = 1;
  while (kindOfPath(`${folder}.old-${copy}`) !== 'nothing') copy++;
  await move(folder, `${folder}.old-${copy}`);
}

/** Runs a case, unless it has a finished record, and judges it. */
export async function runCase(
  campaign: Campaign,
  one: Case,
  out: string,
  signal: AbortSignal,
): Promise<CaseResult> {
  const loaded = campaign.scenarioOf(one);
  const earlier = await judgeCase(campaign, one, out);
  if (earlier.outcome !== 'error' || signal.aborted) return earlier;
  const folder = earlier.runDir;
  if (kindOfPath(folder) === 'folder') await setAside(folder);
  const run = await Run.open(loaded, {
    ...{ seed: one.seed, durationS: campaign.settings.durationS, destination: { folder } },
    clockMode: 'unpaced',
    label: { name: `${campaign.name}: ${one.name}`.slice(0, 200) },
  });
  const stop = (): void => void run.stop();
  signal.addEventListener('abort', stop);
  if (signal.aborted) stop();
  else run.play();
  try {
    await writeFileAtomically(join(folder, CASE_FILE), stampOf(campaign, one));
  } catch (error) {
    stop();
    throw error;
  } finally {
    await run.done;
    signal.removeEventListener('abort', stop);
  }
  return judgeCase(campaign, one, out);
}
